"""Define the subcommands and their options. Nothing heavy is imported, so --help is fast."""

from argparse import ArgumentParser, BooleanOptionalAction

from .. import __version__
from ..studies import SWEEP_JOBS

_JOBS = {
    "initial": "solve the constraints, and measure the data's mass, charge and compactness",
    "evolve": "evolve one spacetime, and report its outcome",
    "search": "find the threshold of collapse; fit γ and Δ",
    "echoes": "follow the critical solution past double precision",
    "converge": "measure the order of convergence at three resolutions",
    "sweep": "tabulate many evolutions, searches or sets of initial data",
}


def _add_parameters(parser: ArgumentParser, file: str = "a TOML file of parameters") -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help=file)
    parser.add_argument(
        "--preset",
        metavar="NAME",
        help="deep (default), paper, puncture, primordial or axisymmetric",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="SECTION.KEY=VALUE",
        help="override the preset and any file; `gbssn init` lists the keys",
    )


def _add_output(parser: ArgumentParser, what: str) -> None:
    parser.add_argument("-o", "--output", metavar="PATH", help=what)
    parser.add_argument("--force", action="store_true", help="overwrite the output")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--quiet", action="store_true", help="show no progress")


def _add_workers(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--workers",
        type=int,
        metavar="N",
        help="the number of parallel runs; by default one per core",
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")


def _add_figure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("path", metavar="PATH", nargs="+", help="a stored result")
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="the file to write, by default beside PATH; .gif or .mp4 makes a movie",
    )
    add("--figure", metavar="NAME", help="the figure to draw; --list names them")
    add("--list", action="store_true", help="name the figures that PATH can give")
    add("--fields", metavar="A,B", help="the quantities to show")
    add("--times", metavar="T,T", help="the times of the profiles, or a movie's first and last")
    add("--radius", choices=("areal", "coordinate"), help="the radial axis; by default areal")
    for axis, what in {"x": "horizontal", "y": "vertical", "c": "colour"}.items():
        add(f"--{axis}lim", metavar="LOW:HIGH", help=f"the {what} range")
        add(f"--{axis}scale", choices=("linear", "log"), help=f"the {what} scale")
    add("--width", help="the printed width, with 8-point type: column, page, or centimetres")
    add("--labels", metavar="A,B", help="the legend's label for each PATH")
    add("--title", help="a title to replace the usual one; '' for none")
    add("--cut", metavar="X=PLACE,...", help="the coordinates to hold fixed in a solution")
    add("--frames", type=int, metavar="N", help="the number of frames in a movie; by default 60")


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
                help="extrapolate from several resolutions and give errors, or else use one grid",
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
        help="refine both space and time, or only the time step",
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
        choices=SWEEP_JOBS,
        default="evolve",
        help="the job to run for each set of values",
    )

    _add_figure(verb("plot", "draw any stored result, or several"))

    fit = verb("fit", "fit the ring-down or the tail of a run's waves")
    fit.add_argument("kind", choices=("ringdown", "tail"))
    fit.add_argument("path", metavar="RUN")
    fit.add_argument(
        "--radius",
        type=float,
        metavar="R",
        help="the extraction radius, or inf; by default the largest",
    )
    fit.add_argument("--field", metavar="NAME", help="the field; by default the matter's first")
    fit.add_argument(
        "--window",
        type=float,
        nargs=2,
        metavar=("START", "STOP"),
        help="the interval of time to fit",
    )
    fit.add_argument("--json", action="store_true", help="print one JSON object")

    equations = verb("equations", "print a model's equations, boundaries and differences as LaTeX")
    _add_parameters(equations)
    equations.add_argument(
        "-o", "--output", metavar="FILE.tex", help="the file to write; by default standard output"
    )
    equations.add_argument("--force", action="store_true", help="overwrite the output")

    reproduce = verb("reproduce", "make the paper's figures and numbers")
    _add_output(reproduce, "a folder; by default reproduction")
    reproduce.add_argument(
        "--quick", action="store_true", help="do a coarse trial run, with the deep scheme"
    )
    reproduce.add_argument(
        "--preset", default="paper", metavar="NAME", help="the scheme: paper, or deep"
    )
    _add_workers(reproduce)

    init = verb("init", "write a commented parameter file")
    _add_parameters(init, "the file to write; by default standard output")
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
            help="run this file, so that the pages that it defines can be named",
        )
    return main
