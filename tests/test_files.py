import pytest

from qdfn_sym import InputError
from qdfn_sym._files import whole_file, write_whole


def test_an_interrupted_write_keeps_the_old_file_and_leaves_no_draft(tmp_path):
    target = tmp_path / "table.csv"
    write_whole(target, "old")
    with pytest.raises(KeyboardInterrupt), whole_file(target) as stream:
        stream.write(b"half of the new")
        raise KeyboardInterrupt
    assert [path.name for path in tmp_path.iterdir()] == ["table.csv"]
    assert target.read_text() == "old"


def test_a_folder_in_the_way_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot write"):
        write_whole(tmp_path, "text")
