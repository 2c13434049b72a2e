#!/usr/bin/env python3
# See :help shine-scripts.
import json
import sys

DEFINITIONS = """Says hello|
[NAME]|"Whom to greet" end
"""


def send(line, terminator):
    """Prints a line for Shine, and gives the lines of its reply."""
    print(line, flush=True)
    lines = []
    for reply in sys.stdin:
        if reply.rstrip("\n") == terminator:
            break
        lines.append(reply)
    return lines


def command(line):
    """Runs a Shine command, and waits for it to end."""
    send("command|" + line, "end-of-command")


def last_command():
    """The exit status and the JSON result of the last command."""
    status, result, _ = send("request|last-command", "end-of-conversation")[-3:]
    return int(status), json.loads(result)


def run(folder, args):
    print("Hello " + (args[0] if args else "world") + "!")
    # command("build")
    # sys.exit(last_command()[0])


if sys.argv[2:] == ["get-command-definitions"]:
    print(DEFINITIONS)
else:
    # The global and the local profile come between the folder and the arguments.
    run(sys.argv[1], sys.argv[4:])
