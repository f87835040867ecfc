"""From a file's bytes to its text."""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterator

from ..base.errors import InputError, LimitError, brief
from ..base.limits import Limits
from .advice import Advice, Unsettled, each

# Real graphs shrink by far less than this ratio, and any file may expand to the harmless size.
_BOMB_RATIO, _HARMLESS_BYTES = 200, 32 * 2**20
_LONGEST_LINE = 2**20

_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive, and no .xlsx workbook; unpack it, or save it as .xlsx or CSV",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office document; save it as .xlsx or CSV",
    b"BZh91AY&SY": "compressed with bzip2; unpack it, or use gzip",
    b"\xfd7zXZ\x00": "compressed with xz; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    b"%PDF-": "a PDF document; give the data as a text file",
}
# UTF-32 comes first, since one of its marks begins like UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_FOR_FILES = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "utf-7"}
_DECLARED = re.compile(rb"""<\?xml[^>]{0,80}encoding=["']([\w.-]{1,40})["']""")
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def unzipped(data: bytes, limits: Limits) -> bytes:
    """The content of a gzip file, or any other file as it is."""
    limits.check("file_bytes", len(data), "the file")
    # Twice, since a download may have compressed a compressed file.
    for _ in range(2):
        if data.startswith(b"\x1f\x8b"):
            data = _gunzip(data, limits)
    return data


def _gunzip(data: bytes, limits: Limits) -> bytes:
    content = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as archive:
            while content.write(archive.read(2**20)):
                check_expansion(len(data), content.tell(), limits)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip file is damaged or cut short ({error})") from None
    return content.getvalue()


def check_expansion(packed: int, unpacked: int, limits: Limits) -> None:
    limits.check("file_bytes", unpacked, "once unpacked, the file")
    if unpacked > max(_HARMLESS_BYTES, _BOMB_RATIO * packed):
        raise LimitError(
            f"the file expands more than {_BOMB_RATIO} times, which is the limit; "
            "if it is a real graph, give it as plain text"
        )


def decode(data: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text with `\\n` for line ends and composed accents, and whether its encoding is a guess.

    Bytes that are not UTF-8 are taken as Windows-1252. A wrong code page garbles names, but keeps
    equal names equal and different ones different, so the graph is the same.
    """
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"this is {what}")
    if data[257:263] in (b"ustar\0", b"ustar "):
        raise InputError("this is a tar archive; unpack it")
    guessed = False
    if encoding := encoding or _marked_encoding(data):
        text = _decode_as(data, encoding)
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            if declared := _DECLARED.match(data):
                text = _decode_as(data, declared[1].decode())
            else:
                text, guessed = data.decode(errors="surrogateescape").translate(_STRAY_BYTES), True
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if (at := text.find("\0")) >= 0:
        raise bad_line(
            text.count("\n", 0, at) + 1,
            "there is a NUL byte, so this is not text in this encoding",
            *each("encoding", "utf-16-le", "utf-16-be"),
        )
    if text.startswith("```"):  # pasted from Markdown with its fence
        text = re.sub(r"(?m)^```.*", "", text)
    return unicodedata.normalize("NFC", text), guessed


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    if 2 * odd.count(0) > len(odd) and 8 * even.count(0) < len(even):
        return "utf-16-le"
    if 2 * even.count(0) > len(even) and 8 * odd.count(0) < len(odd):
        return "utf-16-be"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in _NOT_FOR_FILES:
            raise LookupError
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise bad_line(
            line, f"this is not {encoding} text", *each("encoding", "utf-8", "cp1252")
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"the encoding {brief(encoding)} is unknown; names look like utf-8 or cp1252"
        ) from None


def lines_of(text: str) -> Iterator[str]:
    """The lines one by one, without ever holding all of them."""
    start = 0
    while len(text) - start > _LONGEST_LINE:
        stop = text.rfind("\n", start, start + _LONGEST_LINE)
        if stop < 0:
            line = text.count("\n", 0, start) + 1
            raise bad_line(line, f"a line may have at most {_LONGEST_LINE:,} characters")
        yield from text[start:stop].split("\n")
        start = stop + 1
    yield from text[start:].split("\n")


def bad_line(number: int, problem: str, *advice: Advice) -> InputError:
    return Unsettled(f"line {number}: {problem}", *advice)
