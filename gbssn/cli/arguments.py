"""The verbs and their options. Nothing heavy is imported here, so that --help is instant."""

from argparse import ArgumentParser, BooleanOptionalAction

from .. import __version__

_JOBS = {
    "initial": "solve the constraints, and measure the data's mass, charge and compactness",
    "evolve": "evolve one spacetime, and say what became of it",
    "search": "find the threshold of collapse; fit γ and Δ",
    "echoes": "follow the critical solution past double precision",
    "converge": "measure the order of convergence at three resolutions",
    "sweep": "many evolutions, searches or initial data, as one table",
}


def _add_parameters(parser: ArgumentParser, file: str = "a TOML file of parameters") -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help=file)
    parser.add_argument(
        "--preset", metavar="NAME", help="deep (default), paper, puncture or axisymmetric"
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="SECTION.KEY=VALUE",
        help="beats the preset and any file; `gbssn init` lists the keys",
    )


def _add_output(parser: ArgumentParser, what: str) -> None:
    parser.add_argument("-o", "--output", metavar="PATH", help=what)
    parser.add_argument("--force", action="store_true", help="overwrite it")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--quiet", action="store_true", help="show no progress")


def _add_workers(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--workers", type=int, metavar="N", help="runs at once; by default, one a core"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")


def _add_figure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("path", metavar="PATH", nargs="+")
    add("-o", "--output", metavar="FILE", help="by default beside PATH; .gif or .mp4 is a movie")
    add("--figure", metavar="NAME", help="which one")
    add("--list", action="store_true", help="name the figures that PATH can give")
    add("--fields", metavar="A,B", help="the quantities to show")
    add("--times", metavar="T,T", help="of the profiles; a movie's first and last")
    add("--radius", choices=("areal", "coordinate"), help="by default areal")
    for axis, what in {"x": "horizontal", "y": "vertical", "c": "colour"}.items():
        add(f"--{axis}lim", metavar="LOW:HIGH", help=f"the {what} range")
        add(f"--{axis}scale", choices=("linear", "log"), help=f"the {what} scale")
    add("--width", help="column, page, or centimetres; with 8-point type")
    add("--labels", metavar="A,B", help="one for each PATH")
    add("--title", help="in place of the usual one; '' for none")
    add("--cut", metavar="X=PLACE,...", help="the coordinates to hold fixed in a solution")
    add("--frames", type=int, metavar="N", help="of a movie; by default 60")


def parser() -> ArgumentParser:
    main = ArgumentParser(
        prog="gbssn",
        description="Gravitational collapse in spherical and axial symmetry.",
        epilog="Exit status: 0 done, 1 numerical failure, 2 bad input.",
        allow_abbrev=False,
    )
    main.add_argument("--version", action="version", version=f"gbssn {__version__}")
    subparsers = main.add_subparsers(dest="verb", required=True, metavar="VERB")

    def verb(name: str, purpose: str) -> ArgumentParser:
        return subparsers.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    jobs = {name: verb(name, purpose) for name, purpose in _JOBS.items()}
    for name, job in jobs.items():
        _add_parameters(job)
        _add_output(job, "the result file")
        _add_workers(job)
        if name in ("initial", "evolve", "sweep"):
            job.add_argument(
                "--errors",
                action=BooleanOptionalAction,
                default=True,
                help="extrapolate from other resolutions, and give errors; else use one grid",
            )
    jobs["evolve"].add_argument(
        "--resume",
        nargs="?",
        const="",
        metavar="RUN",
        help="continue RUN, or the output if it exists",
    )
    jobs["converge"].add_argument(
        "--refine",
        choices=("both", "time"),
        default="both",
        help="space and time, or the step alone",
    )
    jobs["sweep"].add_argument(
        "--over",
        action="append",
        default=[],
        metavar="KEY=VALUES",
        help="a list a,b,c or a range START:STOP:COUNT[:log]",
    )
    jobs["sweep"].add_argument(
        "--job",
        choices=("evolve", "search", "initial"),
        default="evolve",
        help="what each member is",
    )

    _add_figure(verb("plot", "draw any stored result, or several"))

    fit = verb("fit", "fit the ring-down or the tail of a run's waves")
    fit.add_argument("kind", choices=("ringdown", "tail"))
    fit.add_argument("path", metavar="RUN")
    fit.add_argument("--radius", type=float, metavar="R", help="or inf; by default the furthest")
    fit.add_argument("--field", metavar="NAME", help="by default the matter's first")
    fit.add_argument("--window", type=float, nargs=2, metavar=("START", "STOP"), help="in time")
    fit.add_argument("--json", action="store_true", help="print one JSON object")

    equations = verb("equations", "print a model's equations, boundaries and differences as LaTeX")
    _add_parameters(equations)
    equations.add_argument("-o", "--output", metavar="FILE.tex", help="by default, standard output")
    equations.add_argument("--force", action="store_true", help="overwrite it")

    reproduce = verb("reproduce", "make the paper's figures and numbers")
    _add_output(reproduce, "a folder; by default reproduction")
    reproduce.add_argument(
        "--quick", action="store_true", help="a coarse rehearsal, with the deep scheme"
    )
    reproduce.add_argument(
        "--preset", default="paper", metavar="NAME", help="the scheme: paper, or deep"
    )
    _add_workers(reproduce)

    init = verb("init", "write a commented parameter file")
    _add_parameters(init, "to write; by default, standard output")
    init.add_argument("--force", action="store_true", help="overwrite FILE")

    repeat = verb("parameters", "print the parameter file that repeats a stored result")
    repeat.add_argument("path", metavar="PATH")
    repeat.add_argument(
        "--table", metavar="FILE", help="write its table of initial data here, and refer to that"
    )
    for subparser in subparsers.choices.values():
        subparser.add_argument(
            "--spec",
            action="append",
            default=[],
            metavar="FILE.py",
            help="run this file, so that its matter, lapses and shifts can be named",
        )
    return main
