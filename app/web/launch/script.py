"""What Streamlit runs for every redraw. It lies apart, as Streamlit puts its folder on the import path."""

from app.web.shell import draw_app

draw_app()
