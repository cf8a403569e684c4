package org.onlydense.plugin.measure;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.export.FragmentArray;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.measure.Mirrors;
import org.onlydense.rom.measure.Plane;

/**
 * What is measured besides the bodies: fragments, and the crossings of some planes.
 *
 * @param symmetry the planes in which the run is mirrored first
 */
public record MeasureOptions(
    FragmentArray.Rule fragments, List<Plane> planes, List<Mirrors.Mirror> symmetry) {
  public static final MeasureOptions DEFAULT =
      new MeasureOptions(FragmentArray.Rule.DEFAULT, List.of(), List.of());

  public MeasureOptions {
    // Models before format 5 have none.
    symmetry = Objects.requireNonNullElse(symmetry, List.of());
    Attachments.require(
        symmetry.stream().mapToInt(Mirrors.Mirror::axis).distinct().count() == symmetry.size(),
        "symmetry");
  }

  /** Adds the options and returns the same set. */
  public static Options addTo(Options options) {
    return FragmentArray.Rule.addTo(options)
        .addOption(
            Arguments.option(
                "plane",
                "x=VALUE",
                "measure what crosses it, and the load on it; or X,Y,Z,NX,NY,NZ, a point and a normal; may be repeated"))
        .addOption(
            Arguments.option(
                "symmetry",
                "y=0,z=0",
                "measure the whole of a half or quarter model, mirrored in these planes; or none"));
  }

  /** Returns these options with what a command line changes. */
  public MeasureOptions with(Arguments arguments) {
    List<Plane> given = arguments.all("plane").stream().map(t -> plane(arguments, t)).toList();
    return new MeasureOptions(
        fragments.with(arguments),
        given.isEmpty() ? planes : given,
        arguments.has("symmetry") ? symmetry(arguments) : symmetry);
  }

  /** Returns these options without the planes that are crossed. */
  MeasureOptions withoutPlanes() {
    return new MeasureOptions(fragments, List.of(), symmetry);
  }

  private static List<Mirrors.Mirror> symmetry(Arguments arguments) {
    String given = String.join(",", arguments.all("symmetry"));
    String text = given.replace(" ", "").toLowerCase(Locale.ROOT);
    Map<Integer, Mirrors.Mirror> byAxis = new TreeMap<>();
    for (String word : text.equals("none") ? new String[0] : text.split(",", -1)) {
      if (!word.matches("[xyz]=.+") || byAxis.containsKey(word.charAt(0) - 'x')) {
        throw new UsageException(
            arguments.label("symmetry")
                + " takes at most one plane for each axis, such as y=0,z=0; not '"
                + given
                + "'");
      }
      int axis = word.charAt(0) - 'x';
      byAxis.put(
          axis, new Mirrors.Mirror(axis, arguments.number("symmetry", word.substring(2)) + 0.0));
    }
    return List.copyOf(byAxis.values());
  }

  private static Plane plane(Arguments arguments, String given) {
    String text = given.replace(" ", "").toLowerCase(Locale.ROOT);
    double[] point = new double[3];
    double[] normal = new double[3];
    String[] words = text.split(",", -1);
    if (text.matches("[xyz]=.*")) {
      int axis = text.charAt(0) - 'x';
      point[axis] = arguments.number("plane", text.substring(2));
      normal[axis] = 1;
    } else if (words.length == 6) {
      Arrays.setAll(point, axis -> arguments.number("plane", words[axis]));
      Arrays.setAll(normal, axis -> arguments.number("plane", words[3 + axis]));
    }
    if (Arrays.stream(normal).allMatch(n -> n == 0)) {
      throw new UsageException(
          arguments.label("plane")
              + " takes x=VALUE, y=VALUE, z=VALUE, or a point and a normal that is not zero as"
              + " X,Y,Z,NX,NY,NZ; not '"
              + given
              + "'");
    }
    return new Plane(point, normal);
  }
}
