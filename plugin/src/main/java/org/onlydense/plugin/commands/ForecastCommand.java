package org.onlydense.plugin.commands;

import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.report.Summary;
import org.onlydense.workflow.FramesResult;
import org.onlydense.workflow.Workflow;
import org.onlydense.workflow.report.Report;

/** {@code onlydense forecast}. */
public final class ForecastCommand implements Command {

  @Override
  public Help help() {
    return new Help(
        "forecast",
        "MODEL --out DIR",
        "Predict past the end of a run, or a run never simulated",
        "forecast model.odm --out later --until 8e-6");
  }

  @Override
  public Options options() {
    return ModelArguments.encoding(
        ModelArguments.frames(ModelArguments.out(new Options()))
            .addOption(
                Arguments.option(
                    "until", "T", "the last time (default: a quarter of the run further)"))
            .addOption(
                Arguments.option(
                    "param", "NAME=VALUE", "a parameter of a study; repeat for several"))
            .addOption(DesignArguments.spacing())
            .addOption(DesignArguments.extrapolate())
            .addOption(
                Arguments.option("from", "INPUT", "continue from the last frame of this run")));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    FramesResult written = Workflow.predict(ModelArguments.request(arguments), console);
    Report report = Objects.requireNonNull(written.report());
    console.out().println(Summary.ofPrediction(report, written.design()));
    Optional.ofNullable(written.side())
        .ifPresent(side -> side.sentences().forEach(console.out()::println));
    console.out().println(written.index());
    return 0;
  }
}
