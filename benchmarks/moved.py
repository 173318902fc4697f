"""How far a study's estimates have moved since a commit, beside how far another seed moves them."""

import argparse
import tempfile
from pathlib import Path

from harness import at_commit, command, machine, variant

_GAPS = """
    select level, count(*) as rates,
        sqrt(avg(((own.estimate - old.estimate) / old.se) ^ 2)) as estimate,
        sqrt(avg(((own.se - old.se) / old.se) ^ 2)) as se,
        sqrt(avg(((own.ci_lower - old.ci_lower) / old.se) ^ 2)) as ci_lower,
        sqrt(avg(((own.ci_upper - old.ci_upper) / old.se) ^ 2)) as ci_upper,
        count(*) - count(own.se + old.se) as unmatched
    from estimates as own full join read_parquet(?) as old using (measure, level, geoid)
    group by level order by rates, level
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("study", type=Path)
    arguments = parser.parse_args()
    print(machine(), "\nRoot mean square gaps, in standard errors.")
    with tempfile.TemporaryDirectory() as name:
        folder, old = Path(name), at_commit(arguments.commit, Path(name))
        kept = str(folder / "old.parquet")
        for label, code, seed in (("", old, 1), ("Another seed", old, 2), ("Today", {}, 1)):
            study = variant(arguments.study, folder / "study", seed=seed)
            run = command("build", study, folder / ("old" if code else "new"), code)
            if label:
                print(f"{label}\n{run.query(_GAPS, kept).round(3).to_string(index=False)}")
            else:
                run.query("from estimates").to_parquet(kept)


if __name__ == "__main__":
    main()
