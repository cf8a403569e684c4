package org.onlydense.io.format;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.names.ArrayNames;

/** The places where a file states its own time. */
public final class Times {
  /** Times this close, as a share of their size, differ by the rounding of six printed digits. */
  public static final double ROUNDING = 6e-6;

  private static final List<String> NAMES =
      List.of("timevalue", "time", "simulationtime", "simtime", "physicaltime", "totaltime", "t");
  private static final Pattern IN_TEXT =
      Pattern.compile(
          "(?i)(?:\\btime\\s*[=:]?|\\bt\\s*=)\\s*['\"]?(?>(" + Numbers.DECIMAL + "))(?![:/,-]\\d)");

  /** Words that make a time another than the simulation's present one. */
  private static final Pattern OTHER_CLOCK =
      Pattern.compile(
          "(?i)(?<![a-z])(wall|(wall)?clock|[cg]pu|elapsed|run|real|user|system|exec(ution)?|comput[a-z]*|remaining|delta|start|end|final)[ \\t-]*\\z");

  private Times() {}

  public static boolean isTimeName(String name) {
    // A capital T is a temperature.
    return NAMES.contains(ArrayNames.plain(name)) && !name.matches("T\\b.*");
  }

  public static @Nullable Double fromFields(List<LazyArray> fields) {
    return fields.stream()
        .filter(field -> field.tuples() == 1 && field.components() == 1 && isTimeName(field.name()))
        .min(Comparator.comparingInt(field -> NAMES.indexOf(ArrayNames.plain(field.name()))))
        .map(field -> field.load().getDouble(0))
        .filter(Double::isFinite)
        .orElse(null);
  }

  /** Returns a time, or null for NaN, which stands for one that is not stated. */
  public static @Nullable Double stated(double time) {
    return Double.isNaN(time) ? null : Double.valueOf(time);
  }

  /** Finds "time = 0.5" and the like in a title or comment. */
  public static @Nullable Double fromText(String text) {
    Matcher found = IN_TEXT.matcher(text);
    while (found.find()) {
      if (!namesOtherClock(text.substring(Math.max(0, found.start() - 32), found.start()))) {
        double time = Double.parseDouble(found.group(1));
        return Double.isFinite(time) ? Double.valueOf(time) : null;
      }
    }
    return null;
  }

  /** Tells whether the words before a "time" end in one such as "wall" or "CPU". */
  public static boolean namesOtherClock(String before) {
    return OTHER_CLOCK.matcher(before).find();
  }

  /** Tells whether two times differ by no more than {@link #ROUNDING}. */
  public static boolean agree(double one, double other) {
    return Math.abs(one - other) <= ROUNDING * Math.abs(other);
  }
}
