"""Stata and Parquet files, whose columns have types."""

import io

import numpy as np
import pandas as pd

from cvsim.errors import brief, logger
from cvsim.inputs.files.damage import reading
from cvsim.inputs.sheets.rows import MAX_ENTRIES, MAX_ROWS, MAX_UNPACKED_BYTES, too_large

_STATA_PERIODS = {"%tq": "Q", "%tm": "M"}


def is_stata(content: bytes) -> bool:
    """Since Stata 13 a tag; before, the format's number, the byte order and a one."""
    old = len(content) > 3 and 104 <= content[0] <= 115 and content[1:3] in (b"\1\1", b"\2\1")
    return old or content.startswith(b"<stata_dta>")


def is_parquet(content: bytes) -> bool:
    return content.startswith(b"PAR1") and (content.endswith(b"PAR1") or b"\0" in content)


def read_stata(source: str, content: bytes) -> pd.DataFrame:
    with reading(source, "a Stata file"):
        reader = pd.read_stata(io.BytesIO(content), convert_categoricals=False, iterator=True)
        with reader:
            frame = reader.read(MAX_ROWS + 1)
            formats = getattr(reader, "_fmtlist", [])  # pandas has no public way to them
        if len(frame) > MAX_ROWS or frame.size > MAX_ENTRIES:
            raise too_large(source)
        for name, shown in zip(frame.columns, formats, strict=False):
            form = shown.replace("-", "")[:3]
            if form in _STATA_PERIODS:
                frame[name] = frame[name].dt.to_period(_STATA_PERIODS[form])
            elif form == "%ty":
                frame[name] = frame[name].dt.year
            elif frame[name].dtype == np.float32:  # 116.8 as it was typed, and not 116.80000305
                frame[name] = frame[name].to_numpy().astype(str).astype(float)
        return frame


def read_parquet(source: str, content: bytes) -> pd.DataFrame:
    """Its footer states its size, so one that is too large is refused before it is unpacked."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    with reading(source, "a Parquet file"):
        file = pq.ParquetFile(io.BytesIO(content))
        groups = [file.metadata.row_group(i) for i in range(file.metadata.num_row_groups)]
        rows = max(file.metadata.num_rows, sum(group.num_rows for group in groups))
        chunks = [group.column(i) for group in groups for i in range(group.num_columns)]
        size = sum(chunk.total_uncompressed_size for chunk in chunks)
        if (
            rows > MAX_ROWS
            or rows * len(file.schema_arrow) > MAX_ENTRIES
            or size > MAX_UNPACKED_BYTES
        ):
            raise too_large(source)
        plain = [each for each in file.schema_arrow if not pa.types.is_nested(each.type)]
        for name in set(file.schema_arrow.names) - {each.name for each in plain}:
            logger.warning("%s: left out %s (lists or records).", source, brief(name))
        # A long text that every row repeats is stored once, and must stay so.
        texts = [each.name for each in file.schema if each.physical_type == "BYTE_ARRAY"]
        names = [each.name for each in plain]
        return pd.read_parquet(
            io.BytesIO(content), columns=names, read_dictionary=[n for n in texts if n in names]
        )
