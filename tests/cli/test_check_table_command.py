import io
import json

import pytest


@pytest.fixture
def check(run, monkeypatch):
    def check_standard_input(text, *arguments):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        return run("check", "--table", "-", *arguments)

    return check_standard_input


def test_an_export_is_checked_against_the_estimator_asked_for(run, tmp_path):
    path = tmp_path / "chi.csv"
    run("table", "low-bias", "-N", 8, "-o", path)
    assert run("check", "--table", path, "--estimator", "low-bias").code == 0
    finished = run("check", "--table", path)
    assert finished.code == 1
    assert "agrees with low-bias" in finished.out


def test_json_of_a_right_and_of_a_wrong_table(check):
    right, wrong = (check(f"13/48\n{middle}\n3/16\n", "--json") for middle in ("7/24", "7/25"))
    fields = json.loads(right.out)
    assert (right.code, fields["format_version"], fields["status"]) == (0, 1, "checked")
    assert fields["counterexample"] is None
    fields = json.loads(wrong.out)
    assert (wrong.code, fields["status"]) == (1, "refuted")
    found = [fields["counterexample"][key] for key in ("N", "n", "value", "expected")]
    assert found == [2, 1, "7/25", "0.29166666666666667"]


def test_a_tolerance_replaces_the_digits_given(check):
    table = "0.27083 0.29169 0.18750"
    assert [check(table, *flags).code for flags in ([], ["--tolerance", "1e-3"])] == [1, 0]


@pytest.mark.parametrize("text, arguments", [("", []), ("0.1\n0.2", ["n/N"]), ("1\n2", ["-N", 5])])
def test_bad_input_is_one_line(check, text, arguments):
    finished = check(text, *arguments)
    assert (finished.code, finished.out, finished.err.count("\n")) == (2, "", 1)
