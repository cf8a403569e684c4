package org.onlydense.plugin.commands;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.onlydense.io.InputException;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.measure.Condition;
import org.onlydense.plugin.measure.DesignRequest;
import org.onlydense.plugin.measure.StoredQuantities;
import org.onlydense.plugin.measure.StudyQuantities;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.measure.Outcome;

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
                "a parameter's range (default: that of the study's runs)"))
        .addOption(Arguments.option("time", "T", "when quantities are taken (default: the end)"));
  }

  /** Opens the measured quantities of a study at {@code --time}. */
  static StudyQuantities study(Arguments arguments, Path file, Model model) {
    if (model.parameters().isEmpty()) {
      throw new InputException(file, "is the model of a run, not of a study with parameters");
    }
    StoredQuantities measured =
        StoredQuantities.of(model)
            .orElseThrow(
                () ->
                    new InputException(file, "holds no measured quantities; fit the study again"));
    return new StudyQuantities(model, measured, arguments.number("time").orElse(null));
  }

  /** Returns the design that {@code --param} gives in full. */
  static DesignPoint design(Arguments arguments, Model model) {
    List<String> names = model.parameters();
    if (names.isEmpty()) {
      throw new UsageException("--param needs a model of a study, and this one has no parameters");
    }
    Map<String, String> given = pairs(arguments, "param", names);
    if (given.size() < names.size()) {
      throw new UsageException("give --param for each of " + names);
    }
    return DesignPoint.of(
        names,
        names.stream()
            .mapToDouble(n -> arguments.number("param", given.getOrDefault(n, "")))
            .toArray());
  }

  /** Returns the known ranges with what {@code --range} and {@code --param} change. */
  static Ranges ranges(Arguments arguments, List<String> names, Ranges known) {
    Map<String, String> fixed = pairs(arguments, "param", names);
    Map<String, String> spans = pairs(arguments, "range", names);
    Ranges ranges = known;
    for (int p = 0; p < names.size(); p++) {
      String value = fixed.get(names.get(p));
      String span = spans.get(names.get(p));
      if (value != null && span != null) {
        throw new UsageException("give " + names.get(p) + " --param or --range, not both");
      } else if (value != null) {
        ranges = ranges.with(p, arguments.number("param", value), arguments.number("param", value));
      } else if (span != null) {
        String[] ends = span.split(":", -1);
        if (ends.length != 2
            || !(arguments.number("range", ends[0]) < arguments.number("range", ends[1]))) {
          throw new UsageException(
              "--range takes NAME=LOW:HIGH with LOW below HIGH, not '"
                  + names.get(p)
                  + "="
                  + span
                  + "'");
        }
        ranges = ranges.with(p, Double.parseDouble(ends[0]), Double.parseDouble(ends[1]));
      }
    }
    return ranges;
  }

  /** Returns a warning for each parameter that is asked for beyond its known range. */
  static List<String> outside(List<String> names, Ranges asked, Ranges known) {
    return IntStream.range(0, names.size())
        .filter(p -> asked.lower()[p] < known.lower()[p] || asked.upper()[p] > known.upper()[p])
        .mapToObj(
            p ->
                "%s goes outside the study's range, %s to %s, where predictions are extrapolated"
                    .formatted(
                        names.get(p),
                        NumberText.brief(known.lower()[p]),
                        NumberText.brief(known.upper()[p])))
        .toList();
  }

  /** Returns the names that {@code --range} and {@code --param} mention. */
  static List<String> names(Arguments arguments) {
    return Stream.of("range", "param")
        .flatMap(option -> arguments.all(option).stream())
        .map(pair -> pair.substring(0, Math.max(0, pair.lastIndexOf('='))))
        .filter(name -> !name.isBlank())
        .distinct()
        .toList();
  }

  static Map<String, String> pairs(Arguments arguments, String option, List<String> names) {
    Map<String, String> given = new HashMap<>();
    for (String pair : arguments.all(option)) {
      int equals = pair.lastIndexOf('=');
      String name = pair.substring(0, Math.max(0, equals));
      if (!names.contains(name)) {
        throw new UsageException(
            "--%s takes NAME=%s%s, not '%s'"
                .formatted(
                    option,
                    option.equals("range") ? "LOW:HIGH" : "VALUE",
                    name.isBlank() ? "" : " with a name from " + names,
                    pair));
      }
      if (given.put(name, pair.substring(equals + 1)) != null) {
        throw new UsageException("--" + option + " " + name + " is given more than once");
      }
    }
    return given;
  }

  /** Returns the objective with its limits, if there is one. */
  static Optional<DesignRequest> request(Arguments arguments) {
    arguments.refuseBoth("minimize", "maximize");
    List<Condition> limits = new ArrayList<>();
    for (String text : arguments.all("limit")) {
      Condition limit =
          Condition.parse(text)
              .filter(
                  found -> !found.isYesOrNo() || found.holds(0) || Outcome.isNamed(found.name()))
              .orElseThrow(
                  () ->
                      new UsageException(
                          "--limit takes \"NAME<=VALUE\" or \"NAME>=VALUE\", in quotes, not '"
                              + text
                              + "'"));
      if (limit.isYesOrNo() && !limit.holds(0)) {
        throw new UsageException(
            "--limit says what must be true: give \"%s=0\" for a shield that holds, or \"%1$s=1\""
                .formatted(limit.name()));
      }
      if (!limit.isYesOrNo()) {
        arguments.number("limit", limit.value());
      }
      limits.add(limit);
    }
    Optional<String> objective = arguments.text("minimize").or(() -> arguments.text("maximize"));
    if (objective.isEmpty() && !limits.isEmpty()) {
      throw new UsageException("--limit needs --minimize NAME or --maximize NAME");
    }
    return objective.map(name -> new DesignRequest(name, arguments.has("maximize"), limits));
  }

  /** Returns {@code --confidence}, if it is given. */
  static Optional<Double> confidence(Arguments arguments) {
    return arguments
        .text("confidence")
        .map(
            text -> {
              double confidence =
                  text.endsWith("%")
                      ? arguments.number("confidence", text.substring(0, text.length() - 1)) / 100
                      : arguments.number("confidence", text);
              if (confidence < 0.5 || confidence >= 1) {
                throw new UsageException(
                    "--confidence takes a probability from 0.5 to below 1, such as 0.9 or 90%, not "
                        + text);
              }
              return confidence;
            });
  }

  /** Returns the condition that an option gives. */
  static Optional<Condition> condition(Arguments arguments, String option) {
    return arguments
        .text(option)
        .map(
            text ->
                Condition.parse(text)
                    .orElseThrow(
                        () ->
                            new UsageException(
                                "--%s takes a yes/no quantity such as body1.perforated, or a comparison such as \"plane1.mass>0\", not '%s'"
                                    .formatted(option, text))));
  }
}
