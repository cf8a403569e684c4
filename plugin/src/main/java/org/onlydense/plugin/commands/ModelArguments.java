package org.onlydense.plugin.commands;

import java.nio.file.Path;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.rom.basis.Projection;
import org.onlydense.workflow.FramesRequest;
import org.onlydense.workflow.Observed;

/** The options of the commands that apply a model. */
final class ModelArguments {
  private ModelArguments() {}

  static Options out(Options options) {
    return OutputOptions.addTo(
            options.addOption(Arguments.option("out", "DIR", "the folder of the series")))
        .addOption(
            Arguments.option(
                "at", "INPUT", "write at the points or the mesh of this file's first frame"));
  }

  static Options encoding(Options options) {
    return InputOptions.addTo(
        options
            .addOption(
                Arguments.option("points", "M", "encode from M well-chosen particles, not all"))
            .addOption(
                Arguments.option(
                    "projection", "NAME", "least-squares (default) or inner-product")));
  }

  static Options frames(Options options) {
    return MeasureArguments.rule(fragments(options))
        .addOption(
            Arguments.option(
                "times", "A,B,C", "times to write, in the run's own unit, or a range A:B:STEP"))
        .addOption(Arguments.option("run", "N", "which run of a study, counted from 1"))
        .addOption(Arguments.flag("strain", "add the deformation gradient and the strain"));
  }

  static Path file(Arguments arguments) {
    return arguments.path(arguments.operands("MODEL").get(0));
  }

  /** Adds {@code --fragments}; a command that does not fit adds the options of their rule too. */
  static Options fragments(Options options) {
    return options.addOption(
        Arguments.flag("fragments", "add the array 'fragment', numbered by mass"));
  }

  static Observed observed(Arguments arguments, String input) {
    return new Observed(
        arguments.path(input).toString(),
        InputOptions.parse(arguments),
        arguments.integer("points", 1).orElse(null),
        arguments.has("projection")
            ? arguments.choice("projection", Projection.LEAST_SQUARES)
            : null);
  }

  static FramesRequest request(Arguments arguments) {
    FramesRequest request =
        FramesRequest.of(file(arguments), arguments.requiredPath("out"))
            .format(OutputOptions.parse(arguments))
            .overwrite(arguments.has("overwrite"))
            .times(arguments.ranges("times"))
            .extrapolate(arguments.has("extrapolate"))
            .strain(arguments.has("strain"));
    arguments.text("at").map(at -> arguments.path(at).toString()).ifPresent(request::at);
    arguments.number("until").ifPresent(request::until);
    arguments.integer("run", 1).ifPresent(request::run);
    arguments
        .text("from")
        .ifPresentOrElse(
            input -> request.from(observed(arguments, input)),
            () -> arguments.refuse(Arguments.names(encoding(new Options())), "goes with --from"));
    if (arguments.has("param") || arguments.has("spacing")) {
      request.design(DesignArguments.scope(arguments));
    }
    return arguments.has("fragments")
        ? request.fragments(MeasureArguments.parse(arguments))
        : request;
  }
}
