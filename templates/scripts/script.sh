#!/bin/sh
# See :help shine-scripts.

if [ $# = 2 ] && [ "$2" = get-command-definitions ]; then
  echo 'Says hello|'
  echo '[NAME]|"Whom to greet" end'
  exit
fi

# Runs a Shine command, and waits for it to end.
run_command() {
  printf 'command|%s\n' "$1"
  while read -r reply && [ "$reply" != end-of-command ]; do :; done
}

# Sets $status and $result to the exit status and the JSON result of the last command.
last_command() {
  echo 'request|last-command'
  read -r status && read -r result
  while read -r reply && [ "$reply" != end-of-conversation ]; do :; done
}

# The user's folder, the global profile and the local one come before the arguments.
shift 3
printf 'Hello %s!\n' "${1:-world}"
# run_command build
# last_command; exit "$status"
