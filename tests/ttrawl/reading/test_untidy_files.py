"""Tables that were once misread. The right values come from scipy, statsmodels, or sums of the file."""

import pytest

from tests.support import FIXTURES, outside_folder, read_files
from tests.ttrawl.reading.trials import found

FILES = read_files(FIXTURES / "gear" / "untidy")
LOGNORMAL, LOGIT, QUICK = ("--curve", "lognormal"), ("--curve", "logit"), ("--bootstrap", 0)


def near(*values):
    return pytest.approx(values[0] if len(values) == 1 else list(values), rel=1e-4)


@pytest.fixture
def ttrawl(run):
    return lambda *words: run("ttrawl", *words, "--json", files=FILES)


@pytest.fixture
def advised(follow):
    return lambda *words, **which: follow("ttrawl", *words, "--json", files=FILES, **which)


@pytest.mark.parametrize("naming", ["test=2 control=1", "control=1", "test=2", "gear=gear test=2 control=1"])
@pytest.mark.parametrize("header", ["gear", "zork"])
def test_gears_coded_by_number(run, naming, header):
    files = {"t.csv": FILES["twin.csv"].replace(b"gear", header.encode())}
    words = [word for each in naming.replace("=gear", f"={header}").split() for word in ("--column", each)]
    result = run("ttrawl", "compare", "t.csv", *QUICK, *words, "--json", files=files)
    assert found(result, "ratio_all") == pytest.approx(1052 / 1233) and not result.err


def test_unknown_gears_are_listed(ttrawl):
    assert (
        "holds '1', '2'; say which one is the control with --column control=VALUE"
        in ttrawl("compare", "twin.csv").err
    )
    assert "no row has '7'" in ttrawl("compare", "twin.csv", "--column", "control=7").err


def test_haul_numbers_that_start_again_each_day(advised):
    result = advised("fit", "days.csv", *LOGIT, says="start again", choose="haul=day+haul")
    limits = found(result, "haul_lower_sr", "haul_upper_sr", "haul_lower_l50", "haul_upper_l50")
    assert limits == pytest.approx([5.125, 5.779, 27.82, 29.30], rel=2e-4) and not result.err


@pytest.mark.parametrize(("choose", "k"), [("unfished", 0.60570), ("zero", 0.62161)])
def test_a_mesh_without_a_row_in_some_sets(advised, choose, k):
    result = advised("fit", "sets.csv", *LOGNORMAL, says="mesh 70 has no row in 6 of 8", choose=choose)
    assert found(result, "k") == near(k)


def test_an_unknown_column_of_meshes(ttrawl):
    assert "--column mesh=HEADER" in ttrawl("fit", "filets.csv").err
    assert found(ttrawl("fit", "filets.csv", "--column", "mesh=maille", *LOGNORMAL), "k", "sigma") == near(
        0.48784, 0.12194
    )


@pytest.mark.parametrize("words", [(), ("--missing", "NA")])
def test_a_fish_without_a_length(ttrawl, words):
    result = ttrawl("fit", "fish.csv", *LOGNORMAL, *words)
    assert found(result, "k", "sigma") == near(0.49110, 0.13459) and "lines 8, 42, 73" in result.err


def test_strings_of_unequal_numbers_of_pots(ttrawl, advised):
    result = advised("compare", "strings.csv", *QUICK, says="'pots'.* effort", choose="effort=pots")
    assert found(result, "ratio_all") == near(1.0215) and not result.err
    assert found(ttrawl("compare", "strings.csv", *QUICK, "--effort", "20,10"), "ratio_all") == near(1.0215)


def test_two_species_under_any_header(advised):
    result = advised("fit", "lake.csv", *LOGNORMAL, says="'sciname'", choose="--by")
    assert [found(result, "k", "sigma", fit=each) for each in (0, 1)] == [
        near(0.74747, 0.13486),
        near(0.40033, 0.114),
    ]


def test_a_stray_length(advised):
    result = advised("fit", "cover.csv", *LOGIT, says="line 2: a length of 4 ")
    assert found(result, "l50", "sr") == near(47.633, 4.6154) and not result.err


def test_retention_that_does_not_rise(run, ttrawl):
    result = ttrawl("fit", "flat.csv", *LOGIT)
    assert found(result, "b", "lower_b", "upper_b") == pytest.approx([0.0337, -0.049, 0.116], abs=6e-4)
    assert "no rise in retention with length" in result.err and "p = 0.42" in result.err
    assert "no rise" in " ".join(run("ttrawl", "fit", "flat.csv", *LOGIT).out.split("\n\n")[1].split())


def test_a_weight_headed_catch(ttrawl, advised):
    assert found(ttrawl("fit", "nets.csv", *LOGNORMAL), "k", "sigma", "fish") == near(0.56442, 0.11713, 166)
    assert found(advised("fit", "nets.csv", *LOGNORMAL, says="'catch'", choose="--ignore"), "fish") == 166
    assert found(advised("fit", "nets.csv", *LOGNORMAL, says="'catch'", choose="count="), "fish") == near(
        1085.61
    )


@pytest.mark.parametrize(
    ("words", "fit"), [("--where species=cod", 0), ("--where species!=dab", 0), ("--by species", 1)]
)
def test_hauls_without_the_chosen_species_were_fished(ttrawl, words, fit):
    result = ttrawl("compare", "pots.csv", *QUICK, *words.split())
    assert found(result, "ratio_all", "hauls", fit=fit) == near(10 / 47, 32) and not result.err


@pytest.mark.parametrize(
    "words", ["fit plaice.csv", "fit two-mesh.csv", "fit codends.csv --by gear", "compare twin-trawl.csv"]
)
def test_the_examples_are_read_without_a_doubt(run, words):
    run("ttrawl", "example")
    command, file, *others = words.split()
    quick = ("--curve", "normal" if "mesh" in file else "logit") if command == "fit" else QUICK
    assert f"warning: {file}" not in run("ttrawl", command, file, *others, *quick).err


def public(name):
    return outside_folder("FISHERIES_PUBLIC") / "studies" / "gear" / name


def test_public_prawns(follow):
    words = "ttrawl", "fit", public("schoolprawns.txt"), *LOGIT, "--json"
    assert found(follow(*words, says="'q1'"), "l50", "sr", "deviance") == near(15.80871, 4.46286, 838.420)
    by_haul = follow(*words, "--by", "Haul", says="'q1'")
    assert found(by_haul, "l50", "sr") == near(18.19475, 5.54864)


def test_public_herring(run, follow):
    words = "ttrawl", "fit", public("herring.csv"), *LOGNORMAL, "--json"
    refusal = run(*words).err
    assert "--column mesh=HEADER" in refusal and "--column length=HEADER" in refusal
    words += "--column", "mesh=maille", "--column", "length=longt"
    in_sets = follow(*words, says="'S_ECH'", choose="haul=S_ECH")
    assert found(in_sets, "fish", "k", "sigma") == near(4603, 138.141, 0.096252)
    as_fished = follow(*words, "--column", "haul=S_ECH", says="has no row", choose="unfished")
    assert found(as_fished, "k", "sigma") == near(136.673, 0.095025)


def test_public_sablefish(run):
    words = "ttrawl", "fit", public("sablefish.csv"), *LOGIT, "--json"
    assert "--column gear=HEADER" in run(*words).err
    assert "--column control=VALUE" in run(*words, "--column", "gear=Treatment").err
    result = run(*words, "--column", "control=99", "--split", 0.5)
    assert [fit["group"] for fit in result.json["fits"]] == [
        "00",
        "01",
        "02",
    ] and "length of 1 " in result.err
    assert found(result, "fish", "l50", "sr", fit=2) == near(6886, 47.1685, 22.0582)


def test_public_flat_cover(run):
    result = run("ttrawl", "fit", public("flat_cover.csv"), *LOGIT, "--json")
    assert found(result, "b", "se_b", "deviance") == near(0.042973, 0.065091, 12.5869)
