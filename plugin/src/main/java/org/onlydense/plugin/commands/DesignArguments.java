package org.onlydense.plugin.commands;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.workflow.Aim;
import org.onlydense.workflow.Scope;

/** The options that name designs and ask things of them. */
final class DesignArguments {

  private DesignArguments() {}

  /** Adds the options of a search, and returns the same set. */
  static Options addTo(Options options) {
    return options
        .addOption(
            Arguments.option(
                "minimize",
                "NAME",
                "the parameter, quantity or sum such as \"2*a+b\" to make least"))
        .addOption(Arguments.option("maximize", "NAME", "the one to make greatest"))
        .addOption(
            Arguments.option(
                "limit",
                "\"NAME<=VALUE\"",
                "or >=, or an outcome such as body1.failed=0; in quotes; may be repeated"))
        .addOption(Arguments.option("param", "NAME=VALUE", "hold a parameter fixed"))
        .addOption(
            Arguments.option(
                "range",
                "NAME=LOW:HIGH",
                "a range to choose from; or LOW:HIGH:STEP, or a list A,B,C. With --limit, a parameter that neither this nor the objective names is a threat"))
        .addOption(
            Arguments.option(
                "against",
                "NAME=LOW:HIGH",
                "a threat, or a list A,B,C: the limits must hold for all of it; may be repeated"))
        .addOption(
            Arguments.option(
                "confidence",
                "P",
                "the probability with which each limit must hold against all threats (default: 0.9)"))
        .addOption(spacing())
        .addOption(Arguments.option("time", "T", "when quantities are taken (default: the end)"));
  }

  static Option spacing() {
    return Arguments.option(
        "spacing", "H", "of a study: the particle spacing (default: the finest of its runs)");
  }

  static Option extrapolate() {
    return Arguments.flag(
        "extrapolate",
        "answer where nothing was tested: for a design well outside the runs, or after a first impact");
  }

  /** Returns what {@code --range}, {@code --param} and {@code --time} say. */
  static Scope scope(Arguments arguments) {
    Scope scope = Scope.all();
    pairs(arguments, "range").forEach((name, span) -> range(arguments, scope, name, span));
    pairs(arguments, "against").forEach((name, span) -> against(arguments, scope, name, span));
    pairs(arguments, "param").forEach(scope::set);
    arguments.number("time").ifPresent(scope::time);
    arguments.number("spacing").ifPresent(scope::spacing);
    return scope;
  }

  private static boolean isList(String span) {
    return span.contains(",") || !span.strip().matches("[-+.:\\d].*|");
  }

  private static void against(Arguments arguments, Scope scope, String name, String span) {
    String[] ends = span.split(":", -1);
    if (isList(span)) {
      scope.against(name, List.of(span.split(",", -1)));
    } else if (ends.length == 2) {
      scope.against(
          name, arguments.number("against", ends[0]), arguments.number("against", ends[1]));
    } else {
      throw new UsageException(
          "--against takes NAME=LOW:HIGH or NAME=A,B,C, not '%s=%s'; --param fixes one value"
              .formatted(name, span));
    }
  }

  private static void range(Arguments arguments, Scope scope, String name, String span) {
    if (isList(span)) {
      scope.among(name, List.of(span.split(",", -1)));
      return;
    }
    double[] ends =
        Stream.of(span.split(":", -1))
            .mapToDouble(text -> arguments.number("range", text))
            .toArray();
    switch (ends.length) {
      case 2 -> scope.range(name, ends[0], ends[1]);
      case 3 -> scope.range(name, ends[0], ends[1], ends[2]);
      default ->
          throw new UsageException(
              "--range takes NAME=LOW:HIGH, NAME=LOW:HIGH:STEP or NAME=A,B,C; not '%s=%s'"
                  .formatted(name, span));
    }
  }

  static Map<String, String> pairs(Arguments arguments, String option) {
    Map<String, String> given = new LinkedHashMap<>();
    for (String pair : arguments.all(option)) {
      int equals = pair.lastIndexOf('=');
      String name = pair.substring(0, Math.max(0, equals));
      if (name.isBlank()) {
        throw new UsageException(
            "--%s takes NAME=%s, not '%s'"
                .formatted(option, option.matches("range|against") ? "LOW:HIGH" : "VALUE", pair));
      }
      if (given.put(name, pair.substring(equals + 1)) != null) {
        throw new UsageException("--" + option + " " + name + " is given more than once");
      }
    }
    return given;
  }

  /** Returns the objective with its limits, if there is one. */
  static Optional<Aim> aim(Arguments arguments) {
    arguments.refuseBoth("minimize", "maximize");
    Optional<String> objective = arguments.text("minimize").or(() -> arguments.text("maximize"));
    if (objective.isEmpty()) {
      arguments.refuse(List.of("limit"), "needs --minimize NAME or --maximize NAME");
    }
    return objective.map(name -> new Aim(name, arguments.has("maximize"), arguments.all("limit")));
  }

  static Optional<Double> confidence(Arguments arguments) {
    return arguments
        .text("confidence")
        .map(
            text ->
                arguments.number("confidence", text.replaceFirst("%$", ""))
                    / (text.endsWith("%") ? 100 : 1));
  }
}
