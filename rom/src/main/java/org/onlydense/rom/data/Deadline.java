package org.onlydense.rom.data;

/** A limit on wall time, from which stages take their shares. */
public final class Deadline {
  private final long start = System.nanoTime();
  private final double seconds;

  private Deadline(double seconds) {
    this.seconds = Math.max(seconds, 1e-9);
  }

  /** Returns a deadline that many seconds from now; infinity never comes. */
  public static Deadline in(double seconds) {
    return new Deadline(seconds);
  }

  public static Deadline never() {
    return new Deadline(Double.POSITIVE_INFINITY);
  }

  /** Returns the seconds since this deadline was set. */
  public double spent() {
    return (System.nanoTime() - start) / 1e9;
  }

  public double left() {
    return seconds - spent();
  }

  /** Returns the fraction of the time that has gone, which is 1 or more once it is over. */
  public double used() {
    return spent() / seconds;
  }

  /** Returns a deadline that takes a fraction of the time left. */
  public Deadline share(double fraction) {
    return new Deadline(left() * fraction);
  }
}
