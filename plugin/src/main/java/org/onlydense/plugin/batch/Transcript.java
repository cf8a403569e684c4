package org.onlydense.plugin.batch;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.onlydense.plugin.cli.Console;

/** Passes on what a job says on standard error, and keeps the lines. */
public final class Transcript extends ByteArrayOutputStream {
  private final Console outer;
  private final List<String> lines = new ArrayList<>();

  public Transcript(Console outer) {
    this.outer = outer;
  }

  public Console console() {
    return new Console(outer.out(), new PrintStream(this, true, StandardCharsets.UTF_8), false);
  }

  public List<String> lines() {
    return List.copyOf(lines);
  }

  @Override
  public synchronized void flush() {
    if (count > 0 && buf[count - 1] == '\n') {
      toString(StandardCharsets.UTF_8)
          .lines()
          .forEach(
              line -> {
                lines.add(line);
                outer.say(line);
              });
      reset();
    }
  }
}
