"""Decides whether two frames show the same picture."""

from pathlib import Path

#: Implementations round, filter and place edges a little differently.
CHANNEL_TOLERANCE = 16
DIFFERING_SHARE_ALLOWED = 0.005
FEWEST_COLOURS = 100


def read_pixels(path: Path) -> list[bytes]:
    data = path.read_bytes().split(b"\n", 3)[3]
    return [data[i : i + 3] for i in range(0, len(data), 3)]


def compare(picture: Path, reference: Path) -> tuple[bool, str]:
    """Whether they are the same, and a remark that says how close."""
    pixels, expected = read_pixels(picture), read_pixels(reference)
    if min(len(set(pixels)), len(set(expected))) < FEWEST_COLOURS:
        return False, "BLANK"
    differing = sum(
        a != b and any(abs(x - y) > CHANNEL_TOLERANCE for x, y in zip(a, b)) for a, b in zip(pixels, expected)
    )
    share = differing / len(expected)
    same = share <= DIFFERING_SHARE_ALLOWED
    return same, f"{'same' if same else 'DIFFERENT'} ({share:.2%})"
