package org.onlydense.io.format;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.names.ArrayNames;

/** The arrays of zeros and ones that say which particles are gone. */
public final class ErosionFlags {
  /** Their usual names, best first. */
  public static final List<String> NAMES =
      Stream.of(ArrayNames.ERODED, ArrayNames.ALIVE, ArrayNames.EROSION)
          .flatMap(List::stream)
          .toList();

  private ErosionFlags() {}

  static boolean isNamed(String name) {
    return NAMES.contains(ArrayNames.plain(name));
  }

  /** Tells whether a flag has the name that OpenRadioss gives it. */
  public static boolean isOfRadioss(String name) {
    return ArrayNames.plain(name).equals("erosionstatus");
  }

  /**
   * Returns the flag's value for a living particle. Where the name does not say, most are taken to
   * start alive.
   */
  public static boolean aliveValue(DataArray flags) {
    String name = ArrayNames.plain(flags.name());
    if (ArrayNames.ALIVE.contains(name) || ArrayNames.ERODED.contains(name)) {
      return ArrayNames.ALIVE.contains(name);
    }
    long ones = Arrays.stream(flags.toDoubles()).filter(v -> v != 0).count();
    // OpenRadioss writes 1 for active, and most of its particles may start asleep.
    return isOfRadioss(name) ? ones > 0 : 2 * ones > flags.tuples();
  }
}
