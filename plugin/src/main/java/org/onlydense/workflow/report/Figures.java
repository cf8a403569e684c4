package org.onlydense.workflow.report;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.onlydense.workflow.text.NumberText;

/** Numbers as reports write them, with a dash for what is unknown. */
public final class Figures {
  public static final String NONE = "–";

  private Figures() {}

  /** Returns three significant digits. */
  public static String of(@Nullable Double value) {
    return value != null && Double.isFinite(value) ? NumberText.rounded(value, 3) : NONE;
  }

  /** Rounds down, so that a score never reads better than it is. */
  public static String r2(@Nullable Double value) {
    return value == null ? NONE : String.format(Locale.ROOT, "%.5f", Math.floor(value * 1e5) / 1e5);
  }

  public static String percent(@Nullable Double share) {
    return share == null ? NONE : (share >= 0.1 ? Math.round(100 * share) : of(100 * share)) + "%";
  }

  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  public static String bytes(long value) {
    return value >= 1e9
        ? of(value / 1e9) + " GB"
        : value >= 1e6 ? of(value / 1e6) + " MB" : of(value / 1e3) + " kB";
  }
}
