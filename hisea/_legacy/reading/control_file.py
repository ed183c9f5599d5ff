"""READ8: reads the control file, echoing each value before it is checked."""

from fishcore.errors import InputError, quoted
from fishcore.files.text import Text
from fishcore.fortran.formats import format_records
from fishcore.fortran.list_input import ListReader, parse_real
from fishcore.routines.streams import PcStream
from hisea._legacy.control import ANALYSIS, BOOTSTRAP, SIMULATION, Control
from hisea._legacy.edition import MAX_FISH, MAX_STOCKS, Page, Stop

# Each edition replaces a seed outside its bounds with its default.
_PC_SMALLEST_SEED, _PC_DEFAULT_SEED = 1000, 12345
_SMALLEST_SEED_1988, _LARGEST_SEED_1988, _DEFAULT_SEED_1988 = 2**7, 2**25, 123456.7
_LOWEST_TOTAL, _HIGHEST_TOTAL = 0.999, 1.001  # READ8's bounds on the sum of a composition
_SMALLEST_PLAIN, _LARGEST_PLAIN = 0.1, 1e17  # outside these, PRINT * writes an exponent
_FEWEST_STOCKS = 2
_LEADER_WIDTH = 32  # a label and its dots


def _leader(label: str) -> str:
    return "' " + label.ljust(_LEADER_WIDTH, ".") + "'"


class _Reader:
    """Takes the file's lines in order, with a method for each."""

    def __init__(self, text: Text, page: Page) -> None:
        self._text = text
        self._items = ListReader(text.name, text.lines)
        self._page = page
        self._edition = page.edition
        self._pc = page.edition.is_pc
        self._file = "CONTROL FILE" if self._pc else "TAPE8"
        self._gap = "" if self._pc else " "  # what PRINT * puts between a number and text
        self._function = ""
        self._control = Control()

    def _echo(self, label: str, edits: str, *values: float | str) -> None:
        self._page.out.write(f"{_leader(label)},{edits}", *values)

    def _stop(self, cause: str, *lines: str) -> Stop:
        return self._page.stop(f"{self._items.place}: {cause}", *lines)

    def _printed(self, value: float) -> str:
        """A REAL as PRINT * writes it."""
        dialect = self._edition.dialect
        if self._pc:
            return format_records("G15.7", [value], dialect)[:-1]
        if value == 0 or _SMALLEST_PLAIN <= abs(value) < _LARGEST_PLAIN:
            return format_records("G25.17,' '", [value], dialect)[:-1]
        mantissa, exponent = f"{value:.16E}".split("E")
        return f"{mantissa}E{int(exponent):+04d}".rjust(26)

    def read(self) -> Control:
        control = self._control
        title = self._items.begin().text("the title")
        self._page.out.write("/1X,A80//", self._text.as_bytes(title, 80))
        self._read_function()
        self._read_stocks()
        if control.kind != ANALYSIS:
            self._read_resampling()
            self._read_seed()
            self._read_runs()
        if control.kind == SIMULATION:
            self._read_simulated_mixture()
        return control

    def _read_function(self) -> None:
        program = self._edition.program
        if program == "analysis":
            if self._items.begin().peek("the number of stocks")[:1] == ANALYSIS:
                self._items.item("the function")  # the main program's control file has this line too
            return
        typed = self._items.begin().text("the function")
        self._function = self._text.as_bytes(typed, 10)
        self._echo("FUNCTION OF THIS RUN IS", "A10", self._function)
        allowed = ["SIMULATION"] if program == "random" else ["ANALYSIS", "BOOTSTRAP", "SIMULATION"]
        choices = "SIMULATION" if program == "random" else "ANALYSIS BOOTSTRAP OR SIMULATION"
        if typed[:1] not in [word[0] for word in allowed]:
            raise self._stop(
                f"the function is {quoted(typed)}; it must be {' or '.join(allowed)}, in capitals",
                f"LINE 2 OF CONTROL FILE MUST SPECIFY  {choices}",
            )
        self._control.kind = typed[0]

    def _read_stocks(self) -> None:
        control, edition = self._control, self._edition
        count = self._items.begin().integer("the number of stocks", truncate=self._pc)
        if count > MAX_STOCKS:
            raise InputError(f"{self._items.place}: {count} stocks are more than the limit of {MAX_STOCKS}")
        control.names = [self._items.text(f"the name of stock {index + 1}") for index in range(count)]
        control.labels = [self._text.as_bytes(name, edition.name_width) for name in control.names]
        self._echo("#STOCKS IN THE MODEL", "I2", count)
        self._echo("THE STOCKS ARE", f"{MAX_STOCKS}(A8,1X)" if self._pc else "8A6", *control.labels)
        if count < _FEWEST_STOCKS or (count > edition.max_stocks and not self._pc):
            raise self._stop(
                f"the number of stocks is {count}; it must be 2 to {edition.max_stocks}",
                f"NUMBER OF STOCKS IS OUT OF BOUNDS.  2 - {edition.max_stocks}",
            )
        try:
            control.variables = self._items.begin().integer("the number of variables", truncate=self._pc)
        except InputError as error:
            if parse_real(control.names[-1]) is None:
                raise
            hint = f"{quoted(control.names[-1])} was taken as the name of stock {count}: is a name missing?"
            raise InputError(f"{error}; {hint}") from None
        self._echo("#VARIABLES USED", "I2/", control.variables)
        if not 1 <= control.variables <= edition.max_variables:
            raise self._stop(
                f"the number of variables is {control.variables}; it must be 1 to {edition.max_variables}",
                f"NUMBER OF VARIABLES IS OUT OF BOUNDS,  1 - {edition.max_variables}",
            )

    def _read_switch(self, keyword: str, label: str | None = None) -> str:
        word = self._items.begin().text(f"'{keyword}'")
        switch = self._text.as_bytes(self._items.text(f"'Y' or 'N' after '{keyword}'"), 1)
        if label:
            self._echo(label, "A1", switch)
        if word[:3] != keyword or switch not in ("Y", "N"):
            raise self._stop(
                f"this line must be '{keyword}' 'Y' or '{keyword}' 'N', in capitals",
                f"INVALID INPUT ON  {keyword} LINE OF {self._file} - CONSULT PROGRAM DOCUMENTATION",
            )
        return switch

    def _read_size(self, what: str) -> int:
        size = self._items.integer(what, truncate=self._pc)
        if size > MAX_FISH:
            raise InputError(f"{self._items.place}: {what} is {size:,}; the limit is {MAX_FISH:,}")
        return size

    def _read_resampled_sizes(self, resampled: bool) -> None:
        if self._items.begin().peek("the resampled sizes") == "MIX" and not resampled:
            return  # the sizes are not used, so their line is easily left out
        stocks = range(1, len(self._control.names) + 1)
        if not resampled:
            for stock in stocks:
                self._items.real(f"the resampled size of stock {stock}")
            return
        sizes = [self._read_size(f"the resampled size of stock {stock}") for stock in stocks]
        if sum(sizes) > MAX_FISH:
            raise InputError(f"{self._items.place}: these sizes total more than the limit of {MAX_FISH:,}")
        for stock, size in enumerate(sizes, 1):
            if size < 1:
                raise self._stop(
                    f"the resampled size of stock {stock} is {size}; it must be at least 1",
                    f"SIZE OF RESAMPLED STANDARD FOR STOCK {stock:12d}{self._gap} IS NOT",
                    "POSITIVE.   PROGRAM STOPPED",
                )
        self._echo("RESAMPLED STANDARD SIZES", f"{MAX_STOCKS}I6", *sizes)
        self._control.resampled_sizes = sizes

    def _read_resampling(self) -> None:
        control = self._control
        self._read_resampled_sizes(self._read_switch("STD", "STANDARD BEING RESAMPLED?") == "Y")
        switch = self._read_switch("MIX")
        control.resample_mixture = switch == "Y"
        self._echo(
            f"MIXTURE BEING {'RESAMPLED' if control.kind == BOOTSTRAP else 'SIMULATED'}?", "A1/", switch
        )
        if control.kind == SIMULATION and switch == "N":
            expected = f"EXPECTED TO SEE 'MIX'  'Y'  ON LINE 7 OF {self._file}"
            self._page.out.lines(f" MUST GENERATE MIXTURE WHEN SIMULATING - {expected}")
            raise self._stop("a simulation needs 'MIX' 'Y'")
        if control.resampled_sizes is None and switch == "N":
            self._page.out.lines(
                f" {self._function} IS IMPOSSIBLE SINCE NEITHER STANDARDS OR MIXTURE",
                "ARE BEING RESAMPLED OR SIMULATED.",
            )
            raise self._stop("a bootstrap needs 'Y' after 'STD', after 'MIX', or after both")

    def _read_seed(self) -> None:
        seed: float
        if self._pc:
            seed = typed = self._items.begin().integer("the seed", truncate=True)
            if typed < _PC_SMALLEST_SEED:
                self._page.console.lines(
                    f" SEED VALUE {typed:12d} IS TOO SMALL (LESS THAN 1000)",
                    f" SEED SET TO  {_PC_DEFAULT_SEED:11d}",
                )
                seed = _PC_DEFAULT_SEED
            elif typed == PcStream.modulus:
                seed = _PC_DEFAULT_SEED
                self._page.warnings.append(
                    f"{self._items.place}: the seed {typed} would give only zeros, so {seed} was used"
                )
            self._echo("RANDOM NUMBER GENERATOR SEED", "I8", seed)
        else:
            seed = self._items.begin().real("the seed")
            if not _SMALLEST_SEED_1988 <= seed <= _LARGEST_SEED_1988:
                self._page.console.lines(f" SEED VALUE {self._printed(seed)}  OUT OF BOUNDS")
                seed = _DEFAULT_SEED_1988
                self._page.console.lines(f" SEED SET TO {self._printed(seed)}")
            self._echo("RANDOM NUMBER GENERATOR SEED", "D15.8", seed)
        self._control.seed = seed

    def _read_runs(self) -> None:
        runs = self._control.runs = self._items.begin().integer("the number of runs", truncate=self._pc)
        self._echo("NUMBER OF RUNS REQUESTED?", "I7" if self._pc else "I5", runs)
        limit = self._edition.max_runs
        if not 1 <= runs <= limit:
            message = "NUMBER OF RESAMPLES REQUESTED IS OUT OF BOUNDS"
            if self._pc:
                message += f":MUST BE BETWEEN 1 AND {limit}"
            raise self._stop(f"the number of runs is {runs}; it must be 1 to {limit:,}", message)

    def _read_simulated_mixture(self) -> None:
        control, arithmetic = self._control, self._edition.arithmetic
        self._items.begin()
        size = control.simulated_size = self._read_size("the simulated size")
        if self._edition.program != "random":
            typed = [
                self._items.real(f"the share of stock {index + 1}") for index in range(len(control.names))
            ]
            control.composition = [float(arithmetic.store(share)) for share in typed]
        self._echo("SIZE OF SIMULATED MIXTURE", "I6" if self._pc else "I5", size)
        if control.composition is not None:
            self._echo("ACTUAL COMPOSITION IS", f"{MAX_STOCKS}F8.3", *control.composition)
        if size < 1:
            raise self._stop(
                f"the simulated size is {size}; it must be at least 1", "SIZE OF SIMULATED MIXTURE IS INVALID"
            )
        if control.composition is None:
            return
        if min(control.composition) < 0:
            raise self._stop("a share is negative", f"NEGATIVE CONTRIBUTION GIVEN IN {self._file}????????")
        total = 0.0
        for share in control.composition:
            total = float(arithmetic.store(total + share))
        if not arithmetic.store(_LOWEST_TOTAL) <= total <= arithmetic.store(_HIGHEST_TOTAL):
            raise self._stop(
                f"the shares sum to {total:.6g}, not 1",
                f"TOTAL CONTRIBUTION IS {self._printed(total)}{self._gap}<>1.000??????",
            )


def read_control(text: Text, page: Page) -> Control:
    """READ8, for each of the programs. Raises Stop where they stop, and InputError where they crash."""
    return _Reader(text, page).read()
