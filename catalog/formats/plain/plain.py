"""Records without a fixed header: plain text, CSV and xlsx, SeismoSignal and DEEPSOIL."""

from dataclasses import replace

import numpy as np

from catalog.formats.common.blocks import require_whole_ending
from catalog.formats.common.components import role_of, split_name, with_roles
from catalog.formats.common.numerals import ambiguous_mark
from catalog.formats.common.placement import is_high_up
from catalog.formats.common.provenance import split_remark, with_remark
from catalog.formats.common.reading import MissingOptionError, Reading, ReadOptions, SourceFile, not_an_accelerogram
from catalog.formats.common.samples import SPECTRUM, acceleration_unit, counted, motion_in
from catalog.formats.common.timing import even_step, require_same_step
from catalog.formats.common.workbooks import Cell, read_workbook
from catalog.formats.plain.columns import (
    accelerations,
    require_name_of_acceleration,
    require_no_null_codes,
    stated_units,
)
from catalog.formats.plain.header import Titles, described_columns
from catalog.formats.plain.layout import Series, are_headings, drop_card_numbers, layout, turn_rows_into_columns
from catalog.formats.plain.leading_numbers import (
    check_first_value,
    count_and_step_before_a_title,
    require_no_header_of_numbers,
    take_count_and_step,
    take_lone_step,
)
from catalog.formats.plain.number_tables import NumberTable, find_table
from catalog.formats.plain.steps import require_one_step, require_settled, steps_in
from catalog.formats.plain.title_facts import TitleFacts
from catalog.model.channel import Channel
from engine.text import Text, text


def read_text(source: SourceFile, written: str, options: ReadOptions) -> Reading | None:
    """None where the text has no rows of numbers."""
    warnings: list[Text] = []
    if (table := find_table(written, warnings)) is None:
        return None
    require_whole_ending(written)
    return _reading(source, table, options, warnings)


def read_xlsx(source: SourceFile, options: ReadOptions) -> Reading | None:
    """The record on the worksheet with the most rows of numbers."""
    found, remarks = [], []
    for sheet in read_workbook(source.content):
        warnings: list[Text] = []
        written, remark = split_remark("\n".join(";".join(map(_written, row)) + ";" for row in sheet.rows))
        remarks.append(remark)
        if table := find_table(written, warnings):
            found.append((sheet.title, table, warnings))
    if not found:
        return None
    title, table, warnings = max(found, key=lambda candidate: candidate[1].widths.size)
    if len(found) > 1:
        warnings.append(
            text(
                "Several worksheets hold numbers; only {title} was read. Save each record as a file of its own.",
                "Nhiều trang tính có số liệu; chỉ đọc trang {title}. Hãy lưu mỗi bản ghi thành một tệp riêng.",
                title=title,
            )
        )
    return with_remark(replace(_reading(source, table, options, warnings), format="xlsx"), max(remarks))


def _written(cell: Cell) -> str:
    if isinstance(cell, str):
        return " ".join(cell.replace(";", " ").replace('"', " ").split())
    number = f"{cell:.0f}" if cell.is_integer() else repr(cell)
    return number + "0" if ambiguous_mark(number) else number


def _reading(source: SourceFile, table: NumberTable, options: ReadOptions, warnings: list[Text]) -> Reading:
    titles = Titles.of(table.header)
    turn_rows_into_columns(table)
    count, dt = take_count_and_step(table)
    facts = TitleFacts(table.header)
    is_deepsoil = count and dt and table.widths[0] == 2
    name = "DEEPSOIL" if is_deepsoil else "SeismoSignal" if facts.is_seismosignal else "plain text"
    if not count:
        count, dt = count_and_step_before_a_title(table)
    steps = [dt] if dt else titles.steps()
    count, dt = count or titles.count(), steps[0] if len(steps) == 1 else None
    require_no_header_of_numbers(table)
    if count != table.widths.sum() and (lone := take_lone_step(table, dt, options.dt, warnings)):
        require_same_step(dt or lone, lone)
        dt = lone
    drop_card_numbers(table)

    width = int(np.bincount(table.widths).argmax())
    columns = described_columns(table.header, table.headings, width)
    if columns and not are_headings(columns, table, count):
        columns = None
    if columns and columns[0].quantity == "spectrum":
        raise not_an_accelerogram(SPECTRUM)
    if not columns or not any(column.quantity == "time" for column in columns):
        titles.require_acceleration()
    times, lines, series = layout(table, width, columns, count)
    series = accelerations(series, titles, times is not None and columns is None, warnings)
    check_first_value(table, warnings)
    if times is not None:
        stated, dt = dt, even_step(times, lines)
        require_same_step(stated or dt, dt)
    if len(steps) > 1:
        _require_no_step_for_each_column(titles, series, times is not None)
        require_settled(steps, dt, options.dt)
    if count:
        series = [(column, counted(values, count, table.lines[-1], warnings)) for column, values in series]
    for _, values in series:
        require_no_null_codes(values, table.lines)

    stated_in_file = stated_units(series, titles)
    if not any(stated_in_file) and not any(column.quantity == "acceleration" for column, _ in series):
        require_name_of_acceleration(source.name)
    if factor := titles.scale_factor():
        warnings.append(
            text(
                "The title gives a scale factor of {factor}. The values were read as they stand, without it.",
                "Dòng tiêu đề ghi hệ số tỷ lệ {factor}. Số liệu được đọc nguyên trạng, không nhân hệ số này.",
                factor=factor,
            )
        )
    units = [acceleration_unit(unit) for own in stated_in_file if (unit := own or options.unit)]
    unit_given, step_given = not all(stated_in_file), not dt
    dt = dt or options.dt
    if len(units) < len(series) or dt is None:
        raise MissingOptionError(("unit",) * (len(units) < len(series)) + ("dt",) * (dt is None))

    channels = []
    for (column, values), unit in zip(series, units, strict=True):
        alone = facts.component() or split_name(source.name)[1]
        label = column.component or (alone if len(series) == 1 else column.heading)
        on_structure = facts.is_on_structure() or is_high_up(column.heading)
        channels.append(Channel(motion_in(unit, values, dt), role_of(label), label, on_structure=on_structure))
    named_apart = all(column.heading and not column.component for column, _ in series)
    with_their_roles = _with_roles(channels, named_apart, warnings)
    said = tuple(dict.fromkeys(warnings))
    metadata = facts.metadata()
    is_identified = metadata.event_time and metadata.station_code and len(series) == 1 and facts.component()
    identity = (str(metadata.event_time), str(metadata.station_code)) if is_identified else ()
    return Reading(source, name, units[0], with_their_roles, metadata, said, identity, unit_given, step_given)


def _require_no_step_for_each_column(titles: Titles, series: list[Series], has_times: bool) -> None:
    """Neither one column of times nor one given step can choose among steps that belong to different columns."""
    if len(series) == 1:
        return
    if not has_times and not all(column.component for column, _ in series):
        require_one_step(titles.steps())
    for steps in map(steps_in, titles.lines):
        if len(steps) >= len(series):
            require_one_step(steps)


def _with_roles(channels: list[Channel], named_apart: bool, warnings: list[Text]) -> tuple[Channel, ...]:
    if len(channels) == 1:
        return tuple(channels)
    if named_apart:
        warnings.append(
            text(
                "The headings name no components, so each column was taken for a record of its own. "
                "If they are one recording, head them H1, H2 and V.",
                "Tên cột không chỉ rõ thành phần nên mỗi cột được coi là một bản ghi riêng. "
                "Nếu các cột thuộc cùng một bản ghi, hãy đặt tên cột là H1, H2 và V.",
            )
        )
        return tuple(replace(channel, role="H1", sensor=str(index)) for index, channel in enumerate(channels, 1))
    if len(channels) == 3 and all(channel.role != "V" for channel in channels) and channels[2].role is None:
        channels[2] = replace(channels[2], role="V")
        warnings.append(
            text(
                "No heading names the vertical; the third component was taken for it.",
                "Không có tiêu đề nào chỉ phương đứng; thành phần thứ ba được coi là phương đứng.",
            )
        )
    return with_roles(channels)
