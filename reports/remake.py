"""Makes all that is in this folder again: `python reports/remake.py`."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMMANDS = [
    "qdfn report -o reports",
    "qdfn appendix -o reports/appendix.tex",
    "qdfn appendix -o reports/appendix-standalone.tex --standalone --repairs",
    *re.findall(r"^qdfn table .*", (ROOT / "reports/tables/README.md").read_text(encoding="utf-8"), re.MULTILINE),
]

if __name__ == "__main__":
    statuses = [
        subprocess.run([sys.executable, "-m", "qdfn_sym", *shlex.split(c)[1:]], cwd=ROOT).returncode for c in COMMANDS
    ]
    sys.exit(max(statuses))
