package org.onlydense.plugin.commands;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.onlydense.io.InputException;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.measure.Condition;
import org.onlydense.plugin.measure.DesignRequest;
import org.onlydense.plugin.measure.StoredQuantities;
import org.onlydense.plugin.measure.StudyQuantities;
import org.onlydense.plugin.model.Parameters;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.plugin.text.Spreadsheet;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.measure.Outcome;

/** The options that name designs and ask things of them. */
final class DesignArguments {

  private static final int MOST_STEPS = 100_000;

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
                "a parameter's range (default: that of the study's runs); or LOW:HIGH:STEP, or a list A,B,C"))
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
  static DesignPoint design(Arguments arguments, Model model, Console console) {
    Parameters parameters = Parameters.of(model);
    if (parameters.all().isEmpty()) {
      throw new UsageException("--param needs a model of a study, and this one has no parameters");
    }
    Map<String, String> given = pairs(arguments, "param", parameters.names());
    if (parameters.all().stream()
        .anyMatch(each -> !each.isChoice() && !given.containsKey(each.name()))) {
      throw new UsageException("give --param for each of " + parameters.names());
    }
    // Scripts from before a column of names was a parameter do not give it.
    parameters.all().stream()
        .filter(each -> !given.containsKey(each.name()))
        .forEach(each -> console.warn(assumed(each)));
    return parameters.design(
        parameters.all().stream()
            .mapToDouble(
                each ->
                    given.containsKey(each.name())
                        ? value(arguments, "param", each, given.getOrDefault(each.name(), ""))
                        : 0)
            .toArray());
  }

  static String assumed(Parameters.Parameter choice) {
    return "%s is taken to be %s; --param gives another of %s"
        .formatted(choice.name(), choice.choices().get(0), String.join(", ", choice.choices()));
  }

  private static double value(
      Arguments arguments, String option, Parameters.Parameter parameter, String text) {
    return parameter.isChoice() ? parameter.index(text) : arguments.number(option, text.strip());
  }

  /** Returns the known ranges with what {@code --range} and {@code --param} change. */
  static Ranges ranges(Arguments arguments, Parameters parameters, Ranges known) {
    Map<String, String> fixed = pairs(arguments, "param", parameters.names());
    Map<String, String> spans = pairs(arguments, "range", parameters.names());
    Ranges ranges = known;
    for (Parameters.Parameter each : parameters.all()) {
      String value = fixed.get(each.name());
      String span = spans.get(each.name());
      if (value != null && span != null) {
        throw new UsageException("give " + each.name() + " --param or --range, not both");
      } else if (value != null) {
        ranges = each.among(ranges, DoubleStream.of(value(arguments, "param", each, value)));
      } else if (span != null && (each.isChoice() || (span.contains(",") && !span.contains(":")))) {
        ranges =
            each.among(
                ranges,
                Stream.of(span.split(",", -1))
                    .mapToDouble(text -> value(arguments, "range", each, text)));
      } else if (span != null) {
        ranges = span(arguments, each, span, ranges);
      }
    }
    return ranges;
  }

  private static Ranges span(
      Arguments arguments, Parameters.Parameter parameter, String span, Ranges ranges) {
    double[] ends =
        span.contains(":")
            ? Stream.of(span.split(":", -1))
                .mapToDouble(text -> arguments.number("range", text))
                .toArray()
            : new double[0];
    if (ends.length < 2
        || ends.length > 3
        || !(ends[0] < ends[1])
        || (ends.length == 3 && !(ends[2] > 0 && ends[1] - ends[0] < MOST_STEPS * ends[2]))) {
      throw new UsageException(
          "--range takes NAME=LOW:HIGH with LOW below HIGH, NAME=LOW:HIGH:STEP with up to %d steps, or NAME=A,B,C; not '%s=%s'"
              .formatted(MOST_STEPS, parameter.name(), span));
    }
    if (ends.length == 2) {
      return ranges.with(parameter.column(), ends[0], ends[1]);
    }
    return parameter.among(
        ranges,
        Stream.iterate(
                BigDecimal.valueOf(ends[0]),
                value -> value.doubleValue() <= ends[1],
                value -> value.add(BigDecimal.valueOf(ends[2])))
            .mapToDouble(BigDecimal::doubleValue));
  }

  /** Returns the parameters of a first study: a list of anything but numbers is a choice. */
  static Parameters parameters(Arguments arguments) {
    List<String> names = names(arguments);
    Map<String, String> spans = pairs(arguments, "range", names);
    return Parameters.of(
        names,
        name -> {
          List<String> words =
              Stream.of(spans.getOrDefault(name, "").split(",", -1))
                  .map(String::strip)
                  .distinct()
                  .toList();
          return words.size() < 2
                  || words.stream().anyMatch(word -> word.contains(":") || word.isEmpty())
                  || words.stream().allMatch(Spreadsheet::isNumber)
              ? List.of()
              : words;
        });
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
