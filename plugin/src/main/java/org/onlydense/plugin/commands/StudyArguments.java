package org.onlydense.plugin.commands;

import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.StudySource;

/** The options with which a question reads a study's table or JSON in place of a model. */
final class StudyArguments {
  private StudyArguments() {}

  /** Adds those that a fit would have had, and returns the same set. */
  static Options addTo(Options options) {
    options.addOption(
        Arguments.option(
            "fields", "A,B", "of a study's runs: fields to measure besides the motion, or all"));
    return InputOptions.addTo(MeasureArguments.addTo(addFlags(options)));
  }

  static Options addFlags(Options options) {
    return options
        .addOption(
            Arguments.flag(
                "trust-runs", "use every frame, even of runs that seem unstable or cut short"))
        .addOption(Arguments.flag("no-cache", "measure a study's runs afresh, and keep nothing"));
  }

  /** Returns the one operand with those flags. */
  static StudySource cached(Arguments arguments, String operand) {
    StudySource source =
        StudySource.of(arguments.path(arguments.operands(operand).get(0)))
            .trustRuns(arguments.has("trust-runs"));
    return arguments.has("no-cache") ? source.noCache() : source;
  }

  static StudySource source(Arguments arguments, String operand) {
    return cached(arguments, operand)
        .reading(InputOptions.parse(arguments))
        .fields(arguments.list("fields"))
        .measuring(MeasureArguments.parse(arguments).apply(MeasureOptions.DEFAULT));
  }
}
