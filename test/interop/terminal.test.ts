// Ruby's PTY library stands in for a terminal.
import test from "ava";
import { project, TRB } from "../support/index.ts";
import { ruby } from "./support/index.ts";

/** Types Ctrl-C when the command prints `ready`. */
const TERMINAL = `
  require "pty"
  PTY.spawn(*ARGV) do |screen, keyboard, pid|
    loop do
      text = screen.readpartial(4096)
      print text
      keyboard.write("\\x03") if text.include?("ready")
    end
  rescue Errno::EIO, EOFError
    Process.wait(pid)
  end
`;

const onTerminal = (cwd: string, command: string[], env = {}) =>
  ruby(cwd, ["-e", TERMINAL, "--", ...command], { env: { TERM: "xterm", NO_COLOR: "", ...env } }).stdout;

test("a terminal gets colour, unless NO_COLOR is set", (t) => {
  const cwd = project({ "a.trb": "A: Strng = 1\n" });
  const check = [process.execPath, TRB, "check", "a.trb"];
  t.true(onTerminal(cwd, check).includes("\x1b[31merror["));
  t.false(onTerminal(cwd, check, { NO_COLOR: "1" }).includes("\x1b[31m"));
});

test("progress shows while one slow input is read, and is wiped before the summary", (t) => {
  // The pipe has no writer until trb has opened it, and its content comes two seconds later.
  const script = `mkfifo a.trb; (sleep 2; echo "A: Integer = 1") > a.trb & "${process.execPath}" "${TRB}" check a.trb`;
  const screen = onTerminal(project(), ["sh", "-c", script]).replaceAll("\r\x1b[K", "<wipe>");
  t.regex(screen, /^<wipe>Reading 1\/1 \(\d+ s\).*<wipe>Checked 1 file: no errors/);
});

test("Ctrl-C reaches a script once", (t) => {
  const cwd = project({
    "a.trb":
      'count = 0\ntrap("INT") { count += 1 }\nputs "ready"\nsleep 0.01 while count.zero?\nsleep 0.5\nputs "count #{count}"\n',
  });
  t.regex(onTerminal(cwd, [process.execPath, TRB, "run", "a.trb"]), /count 1\r\n/);
});
