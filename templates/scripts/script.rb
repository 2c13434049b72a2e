#!/usr/bin/env ruby
# See :help shine-scripts.
require "json"
$stdout.sync = true

DEFINITIONS = <<~TEXT
  Says hello|
  [NAME]|"Whom to greet" end
TEXT

# Prints a line for Shine, and gives the lines of its reply.
def ask_shine(line, terminator)
  puts line
  $stdin.each_line(chomp: true).take_while { |reply| reply != terminator }
end

# Runs a Shine command, and waits for it to end.
def command(line)
  ask_shine("command|#{line}", "end-of-command")
end

# The exit status and the JSON result of the last command.
def last_command
  status, result = ask_shine("request|last-command", "end-of-conversation").last(3)
  [Integer(status), JSON.parse(result)]
end

def run(folder, args)
  puts "Hello #{args.fetch(0, "world")}!"
  # command "build"
  # exit last_command.first
end

if ARGV.drop(1) == ["get-command-definitions"]
  puts DEFINITIONS
else
  # The global and the local profile come between the folder and the arguments.
  run(ARGV[0], ARGV.drop(3))
end
