import pytest

from qdfn_sym._text import decode

TEXT = "λ;γ\n2;0,5 – Itô\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_encodings_and_line_ends(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


def test_bytes_that_are_not_utf8_are_windows_1252():
    assert decode("Itô – µ".encode("cp1252")) == "Itô – µ"
    assert decode("λ ".encode() + b"It\xf4\x81") == "λ Itô\x81"


def test_a_stray_zero_byte_is_not_utf16():
    assert decode(b"lambda,gamma,beta,epsilon\n2,1,1,0\n\x00") == "lambda,gamma,beta,epsilon\n2,1,1,0\n\x00"
    assert decode(b"") == ""
