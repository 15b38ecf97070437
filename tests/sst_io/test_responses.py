import pytest

from config.errors import InputError
from sst_io.responses import read_response


@pytest.mark.parametrize(
    "text",
    [
        "NOAA-7 channel 4\n  Wavelegth (um)   Normalized RSF\n 10.0 0.5\n 10.01001 1\n 12.5 .25\n",
        "1.0E+01\t5e-1\r\n1.001001e1\t1\r\n12.5\t0.25\r\n",
        'Response;Note;Wavenumber (cm-1);\n0,25;a;800;\n"1";b;999;\n0,5;c;1000;\n',
        '"x","y"\n"800","0.25",\n"999","1",\n"1000","0.5",\n',
    ],
)
def test_the_forms_of_a_response_function(text, caplog):
    response = read_response("r", text.encode())
    assert response.wavenumber_per_cm == pytest.approx([800, 999, 1000])
    assert response.value.tolist() == [0.25, 1, 0.5] and not caplog.text


def test_a_damaged_row_is_told_of_and_another_file_is_refused(caplog):
    assert len(read_response("r", b"10 0\n10.5 n/a\n11 1\n12 0\n").value) == 3
    assert "r: 1 of its rows lack" in caplog.text
    for data in (b"", b"1 2 3\n4 5 6\n7 8 9\n", b"10 0\n11 0\n12 0\n"):
        with pytest.raises(InputError, match="r: not a response function"):
            read_response("r", data)
