package org.onlydense.plugin.commands;

import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.report.TrackPage;
import org.onlydense.rom.data.PathNames;
import org.onlydense.workflow.TrackRequest;
import org.onlydense.workflow.TrackResult;
import org.onlydense.workflow.Workflow;
import org.onlydense.workflow.output.Outputs;

/** {@code onlydense track}. */
public final class TrackCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "track",
        "INPUT|MODEL --out DIR",
        "Follow some particles: their paths, and each field's history",
        "track model.odm --ids 10,20 --until 8e-6 --out tracks");
  }

  @Override
  public Options options() {
    return MeasureCommand.source(
        new Options()
            .addOption(
                Arguments.option(
                    "out", "DIR", "the folder of paths.vtp, histories.csv and histories.html"))
            .addOption(Arguments.option("ids", "A,B", "the particles with these ids"))
            .addOption(
                Arguments.option(
                    "gauge", "X,Y,Z", "the particle that starts nearest; may be repeated"))
            .addOption(Arguments.option("sample", "N", "so many particles at random"))
            .addOption(
                Arguments.option(
                    "times",
                    "A,B,C",
                    "these times, or a range A:B:STEP; a model forecasts later ones")));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    TrackRequest request =
        TrackRequest.of(MeasureCommand.source(arguments).times(arguments.ranges("times")))
            .ids(arguments.list("ids").stream().mapToLong(TrackCommand::id).toArray())
            .gauges(MeasureArguments.gauges(arguments))
            .sample(arguments.integer("sample", 1).orElse(0));
    arguments.requiredPath("out");
    List<Outputs.Document> files =
        OutputOptions.documents(arguments, List.of("paths.vtp", "histories.csv", "histories.html"));
    TrackResult found = Workflow.track(request, console);
    files.get(0).write(found.paths());
    files.get(1).write(found.csv());
    String input = arguments.operands().get(0);
    files.get(2).write(TrackPage.of(PathNames.of(List.of(input)).shorten(input), found));
    files.forEach(file -> console.out().println(file.file()));
    return 0;
  }

  private static long id(String text) {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw new UsageException("--ids takes whole numbers, not '" + text + "'");
    }
  }
}
