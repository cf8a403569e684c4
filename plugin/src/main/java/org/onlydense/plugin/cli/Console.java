package org.onlydense.plugin.cli;

import java.io.PrintStream;
import java.time.Duration;
import java.util.Locale;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Progress;

/** Results on one stream; progress on another, as bars on a terminal and plain lines in a log. */
public final class Console implements Progress {
  private static final long LINE_INTERVAL = Duration.ofSeconds(10).toNanos();

  private final PrintStream out;
  private final PrintStream err;
  private final boolean terminal;
  private final @Nullable Progress listener;
  private String stage = "";
  private long started;
  private long lastLine;
  private @Nullable ProgressBar bar;

  public Console(PrintStream out, PrintStream err, boolean terminal) {
    this(out, err, terminal, null);
  }

  /** For a program that shows the progress, the notes and the warnings itself, and may cancel. */
  public Console(PrintStream out, PrintStream err, Progress listener) {
    this(out, err, false, listener);
  }

  private Console(PrintStream out, PrintStream err, boolean terminal, @Nullable Progress listener) {
    this.listener = listener;
    this.out = out;
    this.err = err;
    this.terminal = terminal;
  }

  /** Returns the stream for results. */
  public PrintStream out() {
    endStage();
    return out;
  }

  @Override
  public synchronized void update(String name, double fraction) {
    if (listener != null) {
      listener.update(name, fraction);
      return;
    }
    long now = System.nanoTime();
    if (!name.equals(stage)) {
      beginStage(name, now);
    }
    if (bar != null) {
      bar.stepTo(Math.round(100 * Math.min(1, fraction)));
    } else if (now - lastLine > LINE_INTERVAL && fraction > 0 && fraction < 1) {
      double left = (now - started) / 1e9 * (1 - fraction) / fraction;
      err.printf(Locale.ROOT, "%s: %.0f%%, %.0f s left%n", name, 100 * fraction, left);
      lastLine = now;
    }
    if (fraction >= 1) {
      endStage();
    }
  }

  @Override
  public void note(String message) {
    if (listener != null) {
      listener.note(message);
    } else {
      say("note: " + message);
    }
  }

  @Override
  public boolean isCancelled() {
    return listener != null && listener.isCancelled();
  }

  /** Prints a line beside the progress. */
  public synchronized void say(String message) {
    if (bar != null) {
      endStage();
    }
    err.println(message);
  }

  @Override
  public void warn(String message) {
    if (listener != null) {
      listener.warn(message);
    } else {
      say("warning: " + message);
    }
  }

  private void beginStage(String name, long now) {
    endStage();
    stage = name;
    started = now;
    lastLine = now;
    if (!terminal) {
      err.println(name + "...");
      return;
    }
    bar =
        new ProgressBarBuilder()
            .setTaskName(String.format("%-24s", name))
            .setInitialMax(100)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(200)
            .setConsumer(new ConsoleProgressBarConsumer(err, 80))
            .build();
  }

  private synchronized void endStage() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
    stage = "";
  }
}
