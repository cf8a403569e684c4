package org.onlydense.plugin.commands;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.MeasureOptions.FragmentRule;
import org.onlydense.rom.measure.Mirrors;
import org.onlydense.rom.measure.Plane;

/** The options that say what is measured besides the bodies. */
final class MeasureArguments {
  private MeasureArguments() {}

  /** Adds the rule for fragments, and returns the same set. */
  static Options rule(Options options) {
    return options
        .addOption(
            Arguments.option(
                "link", "L", "particles this close are of one fragment (default: 1.5 spacings)"))
        .addOption(
            Arguments.option(
                "min-particles",
                "N",
                "the fewest particles of a fragment (default: "
                    + MeasureOptions.DEFAULT.fragments().minParticles()
                    + ")"));
  }

  static Options addTo(Options options) {
    return rule(options)
        .addOption(
            Arguments.option(
                "plane",
                "x=VALUE",
                "measure what crosses it, and the load on it; or X,Y,Z,NX,NY,NZ, a point and a normal; may be repeated"))
        .addOption(
            Arguments.option(
                "gauge",
                "X,Y,Z",
                "measure each field's peak in the material that starts there; may be repeated"))
        .addOption(
            Arguments.option(
                "symmetry",
                "y=0,z=0",
                "measure the whole of a half or quarter model, mirrored in these planes; axis=y for an axisymmetric one; or none"));
  }

  /** Returns the change that a command line makes to the default options, or to a model's. */
  static UnaryOperator<MeasureOptions> parse(Arguments arguments) {

    List<List<Double>> gauges = gauges(arguments);
    List<Plane> planes =
        arguments.all("plane").stream().map(t -> plane(arguments, "plane", t)).toList();
    Optional<Double> link = arguments.number("link");
    if (link.filter(length -> length <= 0).isPresent()) {
      throw new UsageException(arguments.label("link") + " must be positive");
    }
    return usual ->
        new MeasureOptions(
            new FragmentRule(
                link.orElse(usual.fragments().link()),
                arguments.integer("min-particles", 1).orElse(usual.fragments().minParticles())),
            planes.isEmpty() ? usual.planes() : planes,
            arguments.has("symmetry") ? symmetry(arguments) : usual.symmetry(),
            usual.criteria(),
            arguments.has("symmetry") ? form(arguments) : usual.form(),
            gauges.isEmpty() ? usual.gauges() : gauges);
  }

  static List<List<Double>> gauges(Arguments arguments) {
    List<List<Double>> points = new ArrayList<>();
    for (String text : arguments.all("gauge")) {
      String[] words = text.split(",", -1);
      if (words.length != 3) {
        throw new UsageException(
            arguments.label("gauge") + " takes a point as X,Y,Z, not '" + text + "'");
      }
      points.add(
          Stream.of(words).map(word -> arguments.number("gauge", word.strip()) + 0.0).toList());
    }
    return points;
  }

  private static MeasureOptions.Form form(Arguments arguments) {
    return switch (String.join(",", arguments.all("symmetry"))
        .replace(" ", "")
        .toLowerCase(Locale.ROOT)) {
      case "axis=x" -> MeasureOptions.Form.ABOUT_X;
      case "axis=y" -> MeasureOptions.Form.ABOUT_Y;
      case "axis=z" -> MeasureOptions.Form.ABOUT_Z;
      default -> MeasureOptions.Form.STATED;
    };
  }

  private static List<Mirrors.Mirror> symmetry(Arguments arguments) {
    String given = String.join(",", arguments.all("symmetry"));
    String text = given.replace(" ", "").toLowerCase(Locale.ROOT);
    Map<Integer, Mirrors.Mirror> byAxis = new TreeMap<>();
    for (String word : text.matches("none|axis=[xyz]") ? new String[0] : text.split(",", -1)) {
      if (!word.matches("[xyz]=.+") || byAxis.containsKey(word.charAt(0) - 'x')) {
        throw new UsageException(
            arguments.label("symmetry")
                + " takes at most one plane for each axis, such as y=0,z=0, or axis=y, or none; not '"
                + given
                + "'");
      }
      int axis = word.charAt(0) - 'x';
      byAxis.put(
          axis, new Mirrors.Mirror(axis, arguments.number("symmetry", word.substring(2)) + 0.0));
    }
    return List.copyOf(byAxis.values());
  }

  static Plane plane(Arguments arguments, String option, String given) {
    String text = given.replace(" ", "").toLowerCase(Locale.ROOT);
    double[] point = new double[3];
    double[] normal = new double[3];
    String[] words = text.split(",", -1);
    if (text.matches("[xyz]=.*")) {
      int axis = text.charAt(0) - 'x';
      point[axis] = arguments.number(option, text.substring(2));
      normal[axis] = 1;
    } else if (words.length == 6) {
      Arrays.setAll(point, axis -> arguments.number(option, words[axis]));
      Arrays.setAll(normal, axis -> arguments.number(option, words[3 + axis]));
    }
    if (Arrays.stream(normal).allMatch(n -> n == 0)) {
      throw new UsageException(
          arguments.label(option)
              + " takes x=VALUE, y=VALUE, z=VALUE, or a point and a normal that is not zero as"
              + " X,Y,Z,NX,NY,NZ; not '"
              + given
              + "'");
    }
    return new Plane(point, normal);
  }
}
