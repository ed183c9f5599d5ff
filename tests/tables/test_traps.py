"""Synthetic tables with the traps that real files have. The right answers come from scipy."""

import re
import shlex

import pytest

from tests.support import case_files

MESH_SIZES = "--meshes 40,50,60,75"
TWO_MESH = "--curve normal --power equal"
TWO_TABLES = "hisea fit baseline.csv mixture.csv"
SCHAEFER = "prodfit fit data.csv --m 2"

# The folder, the command, the right values, and a pattern for its warnings; "" for none about the table.
READ = [
    ("subsampling-ignored", "ttrawl fit in.csv --curve logit", {"l50": 30.191, "sr": 5.827}, ""),
    (
        "subsampling-ignored",
        "ttrawl fit in.csv --curve logit --column q_codend=codend_rf --column q_cover=cover_rf",
        {"l50": 30.191, "sr": 5.827},
        "",
    ),
    ("fractions-ignored", "ttrawl fit t.csv --curve logit --split 0.5", {"l50": 30.771, "sr": 6.734}, ""),
    ("headers-unknown", "ttrawl fit in.csv --curve logit", {"l50": 30.384, "sr": 5.089}, ""),
    ("empty-rows-refused", "ttrawl fit in.csv --curve logit", {"l50": 30.016, "sr": 5.014}, "lines 15, 16"),
    ("groups-pooled", "ttrawl fit in.csv --curve logit", {}, "'gear'.* 2 groups.*--where gear=small"),
    ("groups-pooled", "ttrawl fit in.csv --curve logit --where gear=small", {"l50": 25.555, "sr": 4.417}, ""),
    ("groups-pooled", "ttrawl fit in.csv --curve logit --where GEAR=Large", {"l50": 34.994, "sr": 3.796}, ""),
    ("groups-pooled", "ttrawl fit in.csv --curve logit --ignore gear", {"l50": 30.263}, ""),
    (
        "zero-fraction",
        "ttrawl fit in.csv --curve logit --split estimated",
        {"l50": 30.561, "sr": 5.939, "split": 0.5099},
        "13 rows left out.*fraction of 0",
    ),
    (
        "gear-per-row",
        "ttrawl fit in.csv --curve logit --split estimated --hauls raised",
        {"l50": 29.945, "sr": 5.789, "split": 0.4932},
        "",
    ),
    (
        "extra-columns-dropped",
        "ttrawl fit in.dat --design paired --curve logit --split estimated",
        {},
        'columns 4, 5, 6, 7 are not used.*--column "test=2,4,6" --column "control=3,5,7"',
    ),
    (
        "extra-columns-dropped",
        "ttrawl fit in.dat --curve logit --split estimated --column test=2,4,6 --column control=3,5,7",
        {"l50": 27.842, "sr": 5.907, "split": 0.5013},
        "",
    ),
    (
        "effort-ignored",
        "ttrawl fit in.csv --curve lognormal",
        {"k": 0.49783, "deviance": 30.91, "df": 40},
        "",
    ),
    (
        "mesh-not-fished",
        f"ttrawl fit in.dat --curve lognormal {MESH_SIZES} --blank unfished",
        {"k": 0.49755, "sigma": 0.12868, "deviance": 37.66, "df": 50},
        "",
    ),
    (
        "meshes-counts-extras",
        f"ttrawl fit in.csv --curve lognormal {MESH_SIZES}",
        {"k": 0.50423, "deviance": 30.99, "df": 40},
        "",
    ),
    ("blank-zero-no-remedy", f"ttrawl fit t.csv {TWO_MESH} --blank zero", {"k": 1.0656}, ""),
    ("length-ranges", f"ttrawl fit t.csv {TWO_MESH}", {"k": 1.0656}, ""),
    ("merged-header", f"ttrawl fit t.xlsx {TWO_MESH}", {"k": 1.0656}, ""),
    ("csv-long-quoted-cell", "ttrawl fit nl7.csv --curve logit --split estimated", {"l50": 38.21}, ""),
    ("hint-says-effort", SCHAEFER, {"msy": 535.38}, ""),
    ("peer-headers", SCHAEFER, {"msy": 527.88}, ""),
    ("rate-as-catch", SCHAEFER, {"msy": 527.88}, ""),
    ("season-years", SCHAEFER, {"msy": 527.88}, ""),
    ("index-missing", SCHAEFER, {"msy": 530.13}, "1995, 1996"),
    ("second-index-ignored", SCHAEFER, {"msy": 527.88}, "'cpue2'.*--column cpue=cpue2"),
    ("second-index-ignored", SCHAEFER + " --column cpue=cpue2 --ignore cpue", {"msy": 638.18}, ""),
    ("error-column-as-cpue", SCHAEFER + " --column cpue=LL", {"msy": 527.88}, ""),
    ("several-stocks", SCHAEFER + " --where stock=south", {"msy": 174.34}, ""),
    ("separate-files", "prodfit fit catch.csv index.csv --m 2", {"msy": 527.88}, ""),
    ("thousands-read-as-decimals", "prodfit fit t.csv --m 1", {"msy": 2693.7}, "'1.484'.*--decimal comma"),
    ("thousands-read-as-decimals", "prodfit fit t.csv --m 1 --decimal comma", {"msy": 2693.7}, ""),
    ("wrong-catch-column", "prodfit fit t.xlsx --m 1", {"msy": 2693.8}, "'Catch Canada' is not used"),
    ("hash-rows-dropped", "hisea fit base.csv mix.csv", {"North Bay": 0.4831}, "'#M0' were read as data"),
    ("summary-rows-as-fish", "hisea fit base.csv mix.csv", {"North Bay": 0.4831}, "(?s)'Mean'.*'SD'"),
    ("ratio-header-lost", TWO_TABLES, {"North": 0.7983}, ""),
    ("ratio-header-refused", TWO_TABLES, {"North": 0.7983}, ""),
    ("header-spelling", TWO_TABLES, {"North": 0.8034}, ""),
    ("bracket-mismatch", TWO_TABLES, {"North": 0.7298}, ""),
    ("bracket-mismatch", TWO_TABLES + " --ignore 'Sr core,Ba core'", {}, r"'Sr \(edge\)' was paired"),
    ("headers-hidden", TWO_TABLES + " --column 'd13C=d13C VPDB' --column d18O=18", {"North": 0.7}, ""),
    ("metadata-as-variables", TWO_TABLES, {}, "'length_mm'.*--ignore length_mm"),
    ("metadata-as-variables", TWO_TABLES + " --ignore length_mm", {"North": 0.8058}, ""),
    ("stock-column", TWO_TABLES + " --ignore Gear", {"North": 0.835}, ""),
    ("stock-named-NA", TWO_TABLES, {"NA": 0.4904, "SA": 0.1268}, "'NA' was read as a name"),
    (
        "stock-named-NA-legacy",
        "hisea fit TAPE7 TAPE9 --control TAPE8 --matrix resubstitution",
        {"ASIA": 0.2256, "NA": 0.0009, "EU": 0.7734},
        "",
    ),
    ("one-sheet", "hisea fit fish.csv", {"North": 0.8748}, ""),
    ("one-sheet", "hisea fit fish.csv fish.csv", {"North": 0.8748}, ""),
    ("two-sheets", "hisea fit study.xlsx study.xlsx --sheet Juveniles --sheet Adults", {"North": 0.9004}, ""),
    ("two-sheets", "hisea fit study.xlsx --sheet Juveniles --sheet Adults", {"North": 0.9004}, ""),
]
REFUSED = [
    ("mesh-header-no-lengths", "ttrawl fit in.csv", "no column holds the lengths"),
    (
        "mesh-not-fished",
        f"ttrawl fit in.dat {MESH_SIZES}",
        "line 16, column 2.*--missing NA.*--blank unfished",
    ),
    ("blank-zero-no-remedy", "ttrawl fit t.csv", "line 25, column '80'.*--blank zero.*--blank unfished"),
    ("aspic-input", "prodfit fit stock.inp", "ASPIC"),
    ("years-across", SCHAEFER, "line 1: the years run across"),
    ("error-column-as-cpue", SCHAEFER, "--column cpue=HEADER"),
    ("several-stocks", SCHAEFER, "line 12.*'stock'.*--where stock=north"),
    ("separate-files", "prodfit fit catch.csv", "second file"),
    ("headers-hidden", TWO_TABLES, "nearest headers are 'd13C VPDB', 'd18O VPDB'"),
    ("two-sheets", "hisea fit study.xlsx study.xlsx", "against itself.*--sheet"),
]
ABOUT_THE_TABLE = r"not used|left out|was read|were read|taken|paired|not fitted|variables include"


def values_of(document):
    if "fits" in document:
        return document["fits"][0]["values"]
    return document["mixtures"][0]["estimates"]["maximum_likelihood"]


@pytest.mark.parametrize(("folder", "command", "right", "warning"), READ, ids=[each[0] for each in READ])
def test_read_as_meant(run, folder, command, right, warning):
    result = run(*shlex.split(command), "--json", files=case_files(f"tables/{folder}"))
    values = values_of(result.json)
    for name, value in right.items():
        last_digit = 10.0 ** -len(str(value).partition(".")[2])
        assert values[name] == pytest.approx(value, abs=min(0.6 * last_digit, 0.06)), name
    assert re.search(warning, result.err) if warning else not re.search(ABOUT_THE_TABLE, result.err), (
        result.err
    )


@pytest.mark.parametrize(("folder", "command", "message"), REFUSED, ids=[each[0] for each in REFUSED])
def test_refused_with_a_remedy(run, folder, command, message):
    result = run(*shlex.split(command), files=case_files(f"tables/{folder}"))
    assert result.status == 2 and re.search(message, result.err), result.err


@pytest.mark.parametrize("options", [[], ["--bin-width", 2]])
@pytest.mark.parametrize("folder", ["haul-dropped", "haul-header-missed"])
def test_the_bootstrap_resamples_hauls_in_every_layout(run, folder, options):
    arguments = "ttrawl", "fit", "in.csv", "--curve", "lognormal", "--bootstrap", 300, "--json", *options
    values = values_of(run(*arguments, files=case_files(f"tables/{folder}")).json)
    assert values["boot_se_k"] == pytest.approx(0.0145, rel=0.15)  # fish alone give 0.0021


@pytest.mark.parametrize("title", ["Plaice 1988 155 mm", "Haul no. 12", "155 mm diamond mesh, 1988"])
def test_a_legacy_title_may_hold_numbers(run, tmp_path, title):
    files = case_files("tables/legacy-title-with-number")
    rows = files["d"].split(b"\n", 1)[1]
    clean = run("ttrawl", "--answers", "a", files=files | {"d": rows}), (tmp_path / "params.out").read_bytes()
    titled = run("ttrawl", "--answers", "a", files=files | {"d": f"{title}\n".encode() + rows})
    assert (titled, (tmp_path / "params.out").read_bytes()) == clean and titled.status == 0


@pytest.mark.parametrize("row", ["2O 1 30", "NA 1 30", "18 x 30 torn net"])
def test_a_damaged_first_row_is_no_title(run, row):
    files = case_files("tables/legacy-title-with-number")
    result = run(
        "ttrawl", "--answers", "a", files=files | {"d": re.sub(b".*", row.encode(), files["d"], count=1)}
    )
    assert result.status == 2 and "line 1" in result.err


def test_a_hisea_title_may_hold_numbers(run, tmp_path):
    files = case_files("hiseapc/analysis-two-stocks")
    clean = run("hisea", files=files), (tmp_path / "hisea.out").read_bytes()
    titled = {name: b"Chinook 1988 1989 baseline\n" + files[name] for name in ("hisea.std", "hisea.mix")}
    assert (run("hisea", files=files | titled), (tmp_path / "hisea.out").read_bytes()) == clean
