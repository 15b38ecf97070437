"""`sstflow diagnostics` on made tables, in which each channel's response to cloud is known."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from sst_cli.app import app
from tests.support.matchups import scenes

# Kelvin below the sea in clear sky at 290 K, its change with the SST, and the share of the window's cloud error seen.
CHANNELS = {"v8": (4.4, 0.17, 1), "v7": (19.6, 0.45, 0.6), "v6": (24.8, 0.3, 0.5), "v5": (39.5, 0.45, 0.25),
            "v4": (56.6, 0.65, 0.08)}  # fmt: skip


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments, expect=0, group="diagnostics"):
    done = CliRunner().invoke(app, [group, *map(str, arguments)], catch_exceptions=False)
    assert done.exit_code == expect, done.stderr
    return done


def asked(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def saved(frame, name="table.csv"):
    frame.to_csv(name, index=False)
    return name


def cloud_k(rng, count):
    return rng.uniform(2, 25, count) * (rng.random(count) < 0.5)


def vtpr_scenes(count=3000):
    rng = np.random.default_rng(0)
    sst_k, cloud = rng.uniform(278, 302, count), cloud_k(rng, count)
    frame = pd.DataFrame(
        {
            name: sst_k - below_k - slope * (sst_k - 290) - share * cloud + rng.normal(0, 0.2, count)
            for name, (below_k, slope, share) in CHANNELS.items()
        }
    )
    return frame.assign(
        sr=frame.v8 + 0.8 * cloud + rng.normal(0, 0.2, count),
        climatology=sst_k + rng.normal(0, 0.5, count),
        zenith=rng.uniform(0, 10, count),
        sst=sst_k + rng.normal(0, 0.5, count),
        cloudy=(cloud > 0).astype(int),
    )


def cloudy_matchups():
    """Cloud cools channel 5 by 1.1 times what it does channel 4."""
    frame = scenes(1500, noise_k=0.05)
    cloud = cloud_k(np.random.default_rng(1), len(frame))
    frame["h5"], frame["h11"] = 250 + 0.3 * (frame.t4 - 290), 260 + np.random.default_rng(2).normal(0, 2, len(frame))
    frame["h7"], frame["h10"] = frame.t4 - 20 - 0.3 * cloud, frame.h11 + 20 + frame.lon / 60
    frame["t4"], frame["t5"] = frame.t4 - cloud, frame.t5 - 1.1 * cloud
    frame["h8"] = frame.t4 - 1
    return frame.drop(columns="t3").assign(climatology=frame.first_guess, clear=cloud == 0)


def by_name(rows):
    return {row["name"]: row for row in rows}


def test_the_operational_method_row_by_row(tmp_path):
    (tmp_path / "t.csv").write_text(
        "id;V6 (K);V7 (K);V8 (K);SR;Climatology (°C);zenith\n"
        "007;268,4;270;285,6;287,0;16,85;30\n"  # (v8 - v6) / v8 = 0.0602
        "=thin;268,5;270;285,6;285,6;16,85;0\n"  # 0.0599
        "broken;265;270;285,6;287,2;16,85;0\n"
        "gap;265;270;285,6;;16,85;0\n",
        encoding="utf-16",
    )
    done = run("vtpr", "t.csv")
    out = pd.read_csv(io.StringIO(done.stdout), dtype={"id": str})
    assert out.id.tolist() == ["007", "'=thin", "broken", "gap"]
    assert out.clear.fillna(-1).tolist() == [1, 0, 0, -1]
    correction_k = -14.634 + 0.29857 * 20 + 0.035610 * 290 + 2.8495 / np.cos(np.radians(30))
    assert out.retrieved_sst_c[0] == pytest.approx(285.6 + correction_k - 273.15, abs=1e-3)
    assert out.retrieved_sst_c[1:].isna().all()
    assert "1 rows lack a value" in done.stderr


def test_a_threshold_replaces_the_lapse_test():
    frame = pd.DataFrame({"v4": [233, 236], "v7": 270, "v8": 285.6, "sr": 286, "zenith": 0})
    rows = asked("vtpr", saved(frame), "--threshold", 1, "--equation", "8-7")
    assert rows[0]["discriminant"] == pytest.approx(0.018917 * 52.6 + 0.009116 * 4 + 0.00078542 * 15.6, abs=1e-4)
    assert [row["clear"] for row in rows] == [1, 0]


def test_the_climatology_comes_from_time_and_place():
    frame = pd.DataFrame({"time": ["1977-07-15"], "lat": 0, "lon": 160, "v6": 270, "v8": 294, "sr": 294, "zenith": 0})
    (row,) = asked("vtpr", saved(frame), "--equation", "9")
    assert row["correction_k"] == pytest.approx(-60.637 + 3.9273 + 0.21009 * 302.4, abs=0.2)  # the warm pool


def test_the_histogram_estimate_sees_between_clouds_and_feeds_the_method():
    rng = np.random.default_rng(0)
    samples_k = rng.normal(286, 1.2, (30, 1024)) - 3 * cloud_k(rng, 30 * 1024).reshape(30, -1)
    frame = pd.DataFrame({"id": np.repeat([f"b{n}" for n in range(30)], 1024), "sr": samples_k.ravel()})
    frame.loc[len(frame)] = "lone", 286
    binned = frame.assign(sr=(frame.sr * 2).round() / 2).value_counts(sort=False).reset_index()
    for table in (binned, frame):
        found_k = {row["id"]: row["sr_k"] for row in asked("histogram", saved(table, "samples.csv"))}
        assert found_k.pop("lone") is None
        assert np.mean(list(found_k.values())) == pytest.approx(286, abs=0.15)
    soundings = pd.DataFrame({"id": ["b7", "b3", "other"], "v6": 262, "v8": [285.6, 283, 285.6], "zenith": 0})
    rows = asked("vtpr", saved(soundings), "--samples", "samples.csv", "--equation", "8")
    assert [(row["sr_k"], row["clear"]) for row in rows] == [(found_k["b7"], 1), (found_k["b3"], 0), (None, None)]


def test_beta_and_gamma_are_the_derivatives_that_made_the_scenes():
    frame = vtpr_scenes()
    result = asked("residuals", saved(frame))
    discriminants, equations = by_name(result["discriminants"]), by_name(result["equations"])
    assert (len(discriminants), len(equations)) == (12, 15)
    assert discriminants["8-4"]["beta"] == pytest.approx((0.018917 * 0.92 + 0.00078542 * 0.4) / 0.009116, abs=0.02)
    assert discriminants["6-5*"]["beta"] == pytest.approx((0.060202 * 0.25 + 0.010425 * 0.4) / 0.0069447, abs=0.02)
    assert discriminants["8-9*"]["beta"] == pytest.approx(0.02808 / (0.02808 - 0.0051529), abs=1e-6)
    for name, gamma in (("9-7*", -0.29857 * 0.6), ("8", 0.1757), ("9", 0), ("8-7*", 0.31148 * 0.4)):
        assert equations[name]["gamma"] == pytest.approx(gamma, abs=0.03)
    squares = (frame.v8 * 1.1757 + 5.6047 / np.cos(np.radians(frame.zenith)) - 51.355 - frame.sst) ** 2
    clear, cloudy = squares.groupby(frame.cloudy).mean()
    assert [equations["8"][key] for key in ("clear", "cloudy", "ratio")] == pytest.approx(
        [clear, cloudy, cloudy / clear]
    )


def test_a_refit_finds_the_equation_of_the_clear_rows():
    frame = vtpr_scenes(400)
    frame["sst"] = frame.v8 + 0.3 * (frame.v8 - frame.v7) + 0.05 * frame.v8 - 15 + 9 * frame.cloudy
    (row,) = asked("residuals", saved(frame), "--refit", "--equation", "8-7")["equations"]
    assert row["coefficients"] == pytest.approx([0.3, 0.05, 0, -15], abs=1e-4)
    assert row["cloudy"] == pytest.approx(81)


def test_without_a_column_the_parametric_classifier_classes_the_rows():
    frame = vtpr_scenes(400).drop(columns="cloudy")
    (row,) = asked("residuals", saved(frame), "--equation", "9")["equations"]
    assert row["clear_rows"] == ((frame.v6 <= 0.94 * frame.v8) & ((frame.sr - frame.v8).abs() <= 1.5)).sum() > 100


def test_the_curve_is_the_scatter_of_the_rows_above_each_threshold(tmp_path):
    frame = vtpr_scenes(400)
    points = asked("curve", saved(frame), "--equation", "8", "--discriminant", "8-9*", "--plot", "curve.png")
    secant = 1 / np.cos(np.radians(frame.zenith))
    d = 0.02808 * (frame.v8 - frame.climatology + 40) + 0.0051529 * (frame.climatology - 290) + 0.21991 * (secant - 1)
    errors_k = frame.v8 * 1.1757 + 5.6047 * secant - 51.355 - frame.sst
    assert [point["accepted"] for point in points] == list(range(400, 0, -20))
    for point in points:
        assert point["scatter_k"] == pytest.approx(errors_k[d.nlargest(point["accepted"]).index].std(), abs=1e-4)
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")
    assert asked("curve", "table.csv", "--uniform")[0]["accepted"] == ((frame.sr - frame.v8).abs() <= 1.5).sum()


def test_sets_that_the_user_fitted():
    frame = cloudy_matchups()
    saved(frame[frame.clear], "clear.csv")
    for form in ("mcsst", "attenuation", "discriminant"):
        run("fit", "clear.csv", "--form", form, "-o", f"{form}.yaml", group="coefficients")
    frame.loc[3, "t4"], frame.loc[5, "time"] = np.nan, None  # rows that the reader drops must not shift the classes
    chosen = "--equation", "mcsst.yaml", "--equation", "attenuation.yaml", "--discriminant", "discriminant.yaml"
    result = asked("residuals", saved(frame), *chosen)
    equations = by_name(result["equations"])
    assert equations["mcsst split_window_day"]["gamma"] == pytest.approx(2.5 * (1 - 1.1), abs=0.02)
    assert equations["mcsst split_window_day"]["clear"] == pytest.approx(0.05**2, rel=0.3)
    assert equations["attenuation"]["gamma"] == pytest.approx(0, abs=0.02)
    assert result["discriminants"][0]["ratio"] > 20

    (row,) = asked("residuals", saved(frame.drop(columns="clear")), "--equation", "attenuation.yaml")["equations"]
    assert row["clear_rows"] == (frame.h8 - frame.h7 > 17).drop([3, 5]).sum()
    points = asked("curve", "table.csv", "--equation", "attenuation.yaml")
    assert points[0]["scatter_k"] > 5 > 1 > points[12]["scatter_k"]


def test_the_noise_of_mcsst_is_what_plancks_law_propagates():
    frame = scenes(300, noise_k=0).assign(satellite_zenith=0)
    frame["sst"] = frame.t4 + 2.5 * (frame.t4 - frame.t5)
    result = asked("noise", saved(frame.rename(columns={"t4": "t11", "t5": "t12"}).drop(columns="t3")))

    def variance_k2(t_k, wavenumber):  # Wien's approximation
        x = 1.4388 * wavenumber
        return np.mean((np.exp(x / t_k - x / 300) * t_k**2 / x / 200) ** 2) / 3

    mcsst, _ = result["rms_k"]
    assert mcsst["noise_free"] == 0
    expected_k = np.sqrt(3.5**2 * variance_k2(frame.t4, 927.22) + 2.5**2 * variance_k2(frame.t5, 840.872))
    assert mcsst["noisy"] == pytest.approx(expected_k, rel=0.03)
    # These scenes obey MCSST exactly, so with little noise the verdict must go against the paper.
    assert "no better than MCSST, unlike" in run("noise", "table.csv", "--snr-11", 1e5).stdout


@pytest.mark.parametrize("flags", [(), ("--published",)])
def test_on_our_profiles_cpsst_resists_noise_as_in_table_1(flags):
    result = asked("noise", *flags)
    assert "simulated" in result["source"]
    assert result["cpsst_better"] == {"split": True, "dual": True, "triple": True}
    dual_k = [row["noisy"] for row in result["rms_k"] if row["window"] == "dual"]
    assert dual_k == pytest.approx([1.98, 1.22], rel=0.2)


@pytest.mark.parametrize(
    ("arguments", "text", "code", "message"),
    [
        (["vtpr"], "a,b\n1,2\n", 1, "t.csv: it has no header with v8"),
        (["vtpr"], "v8,v6\n", 1, "t.csv: it has no rows"),
        (["vtpr"], "v8,v6,v7,sr\n285,265,270,285\n", 1, "t.csv: equation 9-7* needs climatology"),
        (["vtpr", "--equation", "6-5*"], "v8\n285\n", 2, "6-5* is not an SR/VTPR set"),
        (["vtpr", "--threshold", "nan"], "v8\n285\n", 2, "above 0"),
        (["histogram"], "id,sr,count\na,285,1.5\n", 1, "t.csv: each count must be a whole number"),
        (["residuals"], "v8,v6,sr\n285,265,285\n", 1, "t.csv: no row has a true SST"),
        (["residuals"], "v8,sst,clear\n285,17,maybe\n", 1, "not 'maybe'"),
        (["residuals", "--refit"], "v8,sst,clear\n285,17,1\n", 1, "needs 24 whole clear rows, and has 1"),
        (["residuals", "--equation", "noaa-7"], "t4,t5,sst\n285,284,17\n", 1, "t.csv: nothing tells clear rows"),
        (["noise"], "t11,sst\n285,17\n", 1, "t.csv: the experiment needs t37 or t12"),
        (["noise"], "t11,t12,sst\n" + "285,284,17\n" * 30, 1, "t.csv: its rows are too much alike"),
        (["noise", "--satellite", "NOAA-6"], "", 2, "NOAA-6 has no channel 5"),
    ],
)
def test_bad_input_is_named(tmp_path, arguments, text, code, message):
    (tmp_path / "t.csv").write_text(text)
    assert message in run(*arguments, "t.csv", expect=code).stderr
