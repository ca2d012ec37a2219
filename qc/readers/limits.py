"""Limits on input, far above real use. They keep a damaged or hostile file from using up a host."""

MAX_FILE_BYTES = 8 * 2**30
MAX_WHOLE_BYTES = 512 * 2**20  # For a format that is held in memory, and not streamed.
MAX_UNPACKED_BYTES = 64 * 2**30
MAX_MEMBERS = 250_000
MAX_NESTING = 5
MAX_COLUMNS = 5_000
MAX_LINE_CHARACTERS = 1_000_000
MAX_TABLE_VALUES = 60_000_000  # Of records. A table of bursts is streamed.
MAX_BURST_SAMPLES = 2_000_000

# Measurements shrink about 3 to 30 times, and a bomb 1,000 times or more.
MAX_EXPANSION = 200
FREE_EXPANSION_BYTES = 64 * 2**20


def unpacked_limit(packed: int) -> int:
    """The most bytes that `packed` bytes may unpack to."""
    return min(MAX_UNPACKED_BYTES, max(FREE_EXPANSION_BYTES, packed * MAX_EXPANSION))


def in_words(size: float) -> str:
    return f"{size / 2**30:,.3g} GiB" if size >= 2**30 else f"{size / 2**20:,.0f} MiB"
