package org.onlydense.plugin.commands;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.cli.UsageException;

/** The value of {@code --period}: {@code 1,0,0.25}, {@code x=1,z=-0.1:0.15} or {@code none}. */
final class PeriodOption {
  private static final Pattern AXIS = Pattern.compile("(?:([xyz])\\s*=)?(?:([^:]+):)?([^:]+)");

  private PeriodOption() {}

  static ReadOptions apply(String text, ReadOptions options) {
    Double[] periods = {0.0, 0.0, 0.0};
    Double[] origin = {0.0, 0.0, 0.0};
    String[] items =
        text.equals(ReadOptions.NONE)
            ? new String[0]
            : text.toLowerCase(Locale.ROOT).split(",", -1);
    var given = new BitSet();
    int lengths = 0;
    int ranges = 0;
    try {
      for (int i = 0; i < items.length; i++) {
        Matcher item = AXIS.matcher(items[i].strip());
        int axis = !item.matches() ? 3 : item.group(1) == null ? i : item.group(1).charAt(0) - 'x';
        if (axis > 2 || given.get(axis)) {
          throw bad(text);
        }
        given.set(axis);
        origin[axis] = item.group(2) == null ? 0 : Double.parseDouble(item.group(2));
        periods[axis] = Double.parseDouble(item.group(3)) - origin[axis];
        ranges += item.group(2) == null ? 0 : 1;
        lengths += item.group(2) == null && periods[axis] != 0 ? 1 : 0;
      }
      if (lengths > 0 && ranges > 0) {
        throw bad(text);
      }
      return options.withPeriods(List.of(periods), ranges > 0 ? List.of(origin) : List.of());
    } catch (IllegalArgumentException e) {
      throw bad(text);
    }
  }

  private static UsageException bad(String text) {
    return new UsageException(
        "--period takes lengths such as 1,0,0.25 or z=0.25, ranges such as x=-1:1,y=0:2, or none; not '"
            + text
            + "'");
  }
}
