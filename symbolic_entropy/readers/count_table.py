"""Counts from a list or a table: which cells are labels, and which way a sample runs."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from symbolic_entropy.errors import DataError, quoted
from symbolic_entropy.readers import count_layout as layout
from symbolic_entropy.readers.count_cells import (
    find_decimal_mark,
    has_thousands,
    is_missing,
    is_word,
    read_count,
)
from symbolic_entropy.readers.count_layout import Grid
from symbolic_entropy.readers.count_totals import find_total
from symbolic_entropy.readers.delimited import DELIMITERS, Row, looks_numeric
from symbolic_entropy.readers.tally import Counts, Reading, labelled, plural, some

# A cell's count, or None for an empty cell that is skipped.
Vector = Sequence[int | None]

_WEAK_COUNT = re.compile(r"n|number|num|total", re.IGNORECASE)
_SHARE = re.compile(r"0?[.,]\d*[1-9]|.*%")
_SUSPECT_BITS = 8


def read_delimited(rows: list[Row], delimiter: str, reading: Reading) -> list[Counts]:
    """Read the rows of a file that holds counts."""
    if delimiter == "comma" and reading.decimal_mark is None:
        cells = (cell for row in rows for cell in row.cells)
        if any("," in cell and has_thousands(cell) for cell in cells):
            reading.notes.append("commas in quoted numbers separate thousands")
            reading.decimal_mark = "point"
    has_words = any(is_word(cell) for row in rows for cell in row.cells)
    if not has_words and not reading.columns and reading.header != "yes":
        if len(rows) == 1 and reading.by != "column":
            return read_list(_without_trailing_blank(rows), reading)
        trimmed = _without_trailing_blank(rows)
        if len({len(row.cells) for row in rows}) > 1 and reading.by != "column":
            return _read_ragged(trimmed, delimiter, reading)
    if delimiter == "space":
        rows = layout.join_words(rows)
    grid = layout.find_grid(rows, reading)
    if delimiter != "none":
        reading.notes.insert(0, f"{delimiter}-separated")
    return read_grid(grid, reading)


def read_list(rows: list[Row], reading: Reading, name: str = "") -> list[Counts]:
    """Read every cell as a count of one sample."""
    cells = [Row(row.line, [cell]) for row in rows for cell in row.cells]
    (vector,) = _read_cells(cells, [0], None, reading)
    reading.notes.insert(0, "a list of counts")
    return _samples([name], [], [vector], ("entry", "list"), reading)


def read_grid(grid: Grid, reading: Reading) -> list[Counts]:
    """Read a table whose header is known."""
    names = grid.names
    numeric = _count_like_columns(grid, reading)
    columns = layout.find_columns(names, reading) or _choose_columns(grid, numeric, reading)
    others = [i for i in range(len(names)) if i not in columns]
    label = _label_column(grid, others, numeric)
    labels = [] if label is None else [row.cells[label] for row in grid.rows]
    by = reading.by or _direction(grid, columns, label, reading)
    vectors = _read_cells(grid.rows, columns, names if len(names) > 1 else None, reading)
    headings = [names[index] for index in columns]
    unused = [names[i] for i in others if i != label and any(row.cells[i] for row in grid.rows)]

    if by == "row":
        reading.notes.append(f"one sample a row, over {plural(len(columns), 'column')}")
    elif len(names) > 1 or grid.header:
        reading.notes.append(f"counts in {some(headings)}")
    else:
        reading.notes.insert(0, "a list of counts")
    if label is not None:
        reading.notes.append(f"labels in {quoted(names[label])}")
    if unused:
        reading.notes.append(f"{some(unused)} not used")

    if by == "row":
        labels = labels or [f"{reading.place} {row.line}" for row in grid.rows]
        vectors = list(zip(*vectors, strict=True))
        return _samples(
            labels, headings if grid.header else [], vectors, ("column", "row"), reading
        )
    if len(columns) == 1 and not grid.header:
        headings = [""]
    return _samples(headings, labels, vectors, ("row", "column"), reading)


def _without_trailing_blank(rows: list[Row]) -> list[Row]:
    return [Row(row.line, row.cells if row.cells[-1] else row.cells[:-1]) for row in rows]


def _read_ragged(rows: list[Row], delimiter: str, reading: Reading) -> list[Counts]:
    if reading.by == "row":
        reading.notes.append("one sample a row")
        return [
            sample
            for row in rows
            for sample in read_list([row], replace(reading, notes=[]), f"line {row.line}")
        ]
    split = [row for row in rows if len(row.cells) > 1]
    joined = [DELIMITERS[delimiter].join(row.cells) for row in split]
    if split and all(map(looks_numeric, joined)):
        raise reading.error(
            f"{quoted(joined[0])} could be one number or several; for one number a line, "
            "pass --delimiter none, or else put each count on its own line",
            split[0].line,
        )
    reading.warnings.append(
        "lines of unequal length are taken as one list of counts; "
        "for one sample a line, pass --by row"
    )
    return read_list(rows, reading)


def _count_like_columns(grid: Grid, reading: Reading) -> list[int]:
    """The columns of numbers, without those whose heading says that the numbers are labels."""
    numeric = layout.numeric_columns(grid.rows)
    if grid.header is None:
        return numeric or [len(grid.names) - 1]
    for index, heading in enumerate(grid.header):
        cells = [row.cells[index] for row in grid.rows]
        # Words or gaps must not hide a column of counts.
        is_sparse = index > 0 and any(map(looks_numeric, cells)) and not any(map(is_word, cells))
        if index not in numeric and (layout.COUNT.fullmatch(heading) or is_sparse):
            numeric.append(index)
    counts = [i for i in sorted(numeric) if not layout.names_labels(grid.header[i])]
    if not counts and len(grid.header) > 1 and not reading.columns:
        counts = [i for i in numeric if i > 0 and grid.header[i].lower() not in ("id", "year")]
    return counts or (numeric if len(grid.header) == 1 else [])


def _choose_columns(grid: Grid, numeric: list[int], reading: Reading) -> list[int]:
    names = grid.names
    if not numeric:
        raise reading.error(
            f"none of the columns {some(names)} holds counts; pass --column, "
            "with --as samples if it holds observations"
        )
    if reading.by or len(numeric) == 1:
        return numeric
    named = [index for index in numeric if layout.COUNT.fullmatch(names[index])]
    if named:
        # A "frequency" beside the counts is often their share.
        return [i for i in named if not any(_SHARE.match(r.cells[i]) for r in grid.rows)] or named
    if len(grid.rows) == 1:
        return numeric
    if len(numeric) == sum(any(row.cells[i] for row in grid.rows) for i in range(len(names))):
        weakly_named = [index for index in numeric if _WEAK_COUNT.fullmatch(names[index])]
        if len(numeric) == 2 and weakly_named == numeric[1:]:
            return weakly_named
        raise reading.error(
            f"which of {some(names)} holds the counts? Pass --column, "
            "or --by column or --by row if each column or each row is a sample"
        )
    return numeric


def _label_column(grid: Grid, others: list[int], numeric: list[int]) -> int | None:
    """The column that best tells the rows apart. One that never varies is a remark."""
    size, names = len(grid.rows), grid.names
    variety = {i: len({row.cells[i] for row in grid.rows} - {""}) for i in others}
    texts = [i for i in others if i not in numeric and variety[i] > (i > 0 and size > 1)]

    def merit(i: int) -> tuple[bool, bool, int]:
        return variety[i] == size, bool(layout.STATE.fullmatch(names[i])), variety[i]

    return max(texts or [i for i in others if variety[i] == size], key=merit, default=None)


def _direction(grid: Grid, columns: list[int], label: int | None, reading: Reading) -> str:
    heading = grid.header[label] if grid.header and label is not None else ""
    if len(columns) == 1 or reading.columns or layout.STATE.fullmatch(heading):
        return "column"
    if len(grid.rows) == 1 or layout.SAMPLE.fullmatch(heading):
        return "row"
    if len(grid.rows) <= len(columns):
        raise reading.error(
            f"a table of {plural(len(grid.rows), 'row')} and {len(columns)} columns of counts: "
            "is a sample a row or a column? Pass --by row, --by column or --column"
        )
    reading.warnings.append(
        "each column is taken as a sample; for one sample a row pass --by row, "
        "and for one column, --column"
    )
    return "column"


def _read_cells(
    rows: list[Row], columns: list[int], names: list[str] | None, reading: Reading
) -> list[Vector]:
    mark = reading.decimal_mark or find_decimal_mark(r.cells[i] for r in rows for i in columns)
    vectors: list[list[int | None]] = [[] for _ in columns]
    gaps = 0
    for row in rows:
        for vector, index in zip(vectors, columns, strict=True):
            cell = row.cells[index]
            try:
                vector.append(read_count(cell, mark))
            except DataError as error:
                problem = str(error)
                if is_missing(cell):
                    gaps += 1
                    vector.append(0 if reading.empty == "zero" else None)
                    if reading.empty:
                        continue
                    problem = (
                        f"{quoted(cell) if cell else 'an empty cell'} is not a count; pass "
                        "--empty zero to count it as 0, or --empty skip to leave that state out"
                    )
                elif row is not rows[-1] and all(is_word(row.cells[i]) for i in columns):
                    problem += f"; if the table starts on this line, pass --skip {row.line - 1}" * (
                        reading.place == "line" and row.line < 30
                    )
                where = f"in {quoted(names[index])}, " if names else ""
                raise reading.error(where + problem, row.line) from None
    if gaps:
        fate = "taken as 0" if reading.empty == "zero" else "left out"
        reading.notes.append(f"{plural(gaps, 'empty cell')} {fate}")
    return list(vectors)


def _samples(
    names: list[str],
    labels: list[str],
    vectors: list[Vector],
    axes: tuple[str, str],
    reading: Reading,
) -> list[Counts]:
    """One sample a vector. `axes` says what a state and a sample are in the file."""
    filled = [[count or 0 for count in vector] for vector in vectors]
    if not labels and reading.as_ is None and len(vectors) == 1:
        _question_observations(filled[0], reading)
    total = find_total(labels, filled, axes[0], reading)
    if reading.pool:
        extra = find_total(names, list(zip(*filled, strict=True)), axes[1], reading)
        kept = [vector for index, vector in enumerate(filled) if index != extra]
        reading.notes.append(f"{plural(len(kept), axes[1])} added")
        names, vectors = [""], [list(map(sum, zip(*kept, strict=True)))]
    reading.limit_samples(len(names))
    repeated = [label for label, times in Counter(labels).items() if times > 1 and label]
    if repeated and reading.duplicates is None:
        raise reading.error(
            f"the label {quoted(repeated[0])} is on more than one {axes[0]}; pass --duplicates add "
            "to add their counts, or --duplicates keep to take them as different states"
        )
    if repeated:
        fate = "added" if reading.duplicates == "add" else "kept apart"
        reading.notes.append(f"{plural(len(repeated), 'repeated label')} {fate}")
    samples = []
    for name, vector in zip(names, vectors, strict=True):
        states = {i: count for i, count in enumerate(vector) if count is not None and i != total}
        if repeated and reading.duplicates == "add":
            tally: Counter[str] = Counter()
            for index, count in states.items():
                tally[labels[index] or f"{axes[0]} {index + 1}"] += count
            samples.append(labelled(name, tally))
        else:
            own = tuple(labels[index] for index in states) if labels else ()
            samples.append(Counts(name, tuple(states.values()), own, len(states)))
    return samples


def _question_observations(values: list[int], reading: Reading) -> None:
    if len(values) >= _SUSPECT_BITS and set(values) == {0, 1}:
        raise reading.error(
            "only 0s and 1s: pass --as samples if they are observations, "
            "or --as counts if they are counts"
        )
    if len(values) >= 20 and 0 not in values and max(values) == len(set(values)) <= len(values) / 3:
        reading.warnings.append(
            f"the numbers 1 to {max(values)} are taken as the counts of {len(values)} states; "
            "if they are observations, pass --as samples"
        )
