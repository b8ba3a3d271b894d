"""The pages' style sheet."""

STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 3.8rem 2rem 3rem; }
[data-testid="stSidebarHeader"] { height: 1.6rem; margin-bottom: 0; }
[data-testid="stSidebar"] [data-testid="stVerticalBlock"] { gap: .55rem; }
[data-testid="InputInstructions"], [data-testid="stHeaderActionElements"] { display: none; }
.notice { padding: .55rem .9rem; border-left: 4px solid; border-radius: 4px; overflow-wrap: anywhere; }
.notice b { display: block; font-size: 1.15rem; }
.notice div + div { margin-top: .3rem; }
.notice.good { background: #e6f4ea; color: #14532d; }
.notice.bad { background: #fdecea; color: #8a1c14; }
.notice.warning { background: #fff8e1; color: #5f4500; border-color: #d9a400; }
.notice.info { background: #eef4fb; color: #173f66; }
.plain { overflow-x: auto; }
.plain table { border-collapse: collapse; width: 100%; font-size: .88rem; }
.plain th, .plain td { border-bottom: 1px solid #e2e5ea; padding: .25rem .5rem; text-align: left; }
.plain th { color: #5a6270; font-weight: 600; }
.plain .number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.plain th.number { white-space: normal; }
.plain tr.marked td { background: #fdecea; color: #8a1c14; }
.plain tr[data-row] { cursor: pointer; }
.plain tr[data-row]:hover td { background: #f3f6fa; }
.plain tr[aria-selected="true"] td, .plain tr[aria-selected="true"]:hover td { background: #ffe9cc; }
.note { font-size: .84rem; color: #555d6b; line-height: 1.35; overflow-wrap: anywhere; }
.note img, .plain img { display: block; max-width: 100%; }
.note div + div { margin-top: .25rem; }
.advice { margin: 0 0 0 1rem; display: list-item; font-size: inherit; }
.notice div { font-size: .92rem; line-height: 1.4; }
[data-testid="stMain"] [data-testid="stVerticalBlock"] { gap: .7rem; }
[data-testid="stLayoutWrapper"]:has(> .st-key-unseen), [data-testid="stElementToolbar"] { display: none; }
[data-testid="stFileUploaderDropzone"] { padding: .4rem .6rem; min-height: 0; }
[data-testid="stFileUploaderDropzoneInstructions"] { display: none; }
/* The bar floats, so that no button moves from under the pointer. What it is about to replace fades at once. */
[data-testid="stElementContainer"]:has(> .stProgress) {
  position: fixed; z-index: 1000001; top: 3.2rem; right: 2rem; width: 22rem; padding: .5rem 1rem .8rem;
  background: #fff; border: 1px solid #1f5f9e; border-radius: 6px; box-shadow: 0 2px 10px #0003;
}
[data-testid="stMain"]:has(.stProgress) [data-stale="true"]:not(:has(button)) { opacity: .2; transition: none; }
[data-testid="stMain"]:has(.stProgress) [data-stale="true"] .notice { visibility: hidden; }
</style>"""

# Streamlit's upload box has no setting for its own words.
VIETNAMESE_STYLE = """<style>
[data-testid="stFileUploaderDropzone"] button p { font-size: 0; }
[data-testid="stFileUploaderDropzone"] button p::after { content: "Chọn tệp"; font-size: .95rem; }
</style>"""
