package org.onlydense.plugin.bridge;

import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.onlydense.rom.data.Progress;

/**
 * Tells the other side how a job goes. The progress is repeated at a steady beat, which lets that
 * side cancel at any moment. It does so by closing the pipe, as happens too if it is killed.
 */
final class Events implements Progress, AutoCloseable {
  private static final long BEAT_MILLISECONDS = 100;

  private final PrintStream out;
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final Future<?> beating;
  private String stage = "Reading";
  private double fraction;
  private volatile boolean cancelled;

  Events(PrintStream out) {
    this.out = out;
    beating =
        clock.scheduleWithFixedDelay(
            this::beat, BEAT_MILLISECONDS, BEAT_MILLISECONDS, TimeUnit.MILLISECONDS);
  }

  @Override
  public synchronized void update(String name, double done) {
    boolean news = !name.equals(stage) || done >= 1;
    stage = name;
    fraction = Double.isNaN(done) ? 0 : Math.min(1, done);
    if (news) {
      beat();
    }
  }

  private synchronized void beat() {
    send(new Message().put("fraction", fraction), "progress", stage);
  }

  @Override
  public void note(String message) {
    send(new Message(), "note", message);
  }

  @Override
  public void warn(String message) {
    send(new Message(), "warning", message);
  }

  @Override
  public boolean isCancelled() {
    return cancelled;
  }

  private synchronized void send(Message event, String kind, String text) {
    if (!clock.isShutdown()) {
      event.put("event", kind).put("text", text).write(out, ByteBuffer.allocate(0));
      cancelled = out.checkError();
    }
  }

  /** Nothing is sent after this, so the reply has the pipe to itself. */
  @Override
  public synchronized void close() {
    beating.cancel(false);
    clock.shutdown();
  }
}
