package org.onlydense.plugin.commands;

import java.io.IOException;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.workflow.ConvertRequest;
import org.onlydense.workflow.FramesResult;
import org.onlydense.workflow.Workflow;

/**
 * {@code onlydense convert}: rewrites a run as one tidy series, with values and types unchanged.
 */
public final class ConvertCommand implements Command {

  @Override
  public Help help() {
    return new Help(
        "convert",
        "INPUT --out DIR",
        "Rewrite a run as one series, in another format or thinned.",
        "convert \"results/part_*.vtk\" --out small --frames ::10 --sample 50000 --compress zlib");
  }

  @Override
  public Options options() {
    var options =
        new Options()
            .addOption(Arguments.option("out", "DIR", "the folder for run.pvd and its frames"));
    OutputOptions.addTo(options)
        .addOption(
            Arguments.option("fields", "A,B", "keep only these arrays and the id (default: all)"))
        .addOption(
            Arguments.option("sample", "N", "keep N random particles, the same in every frame"))
        .addOption(Arguments.option("seed", "N", "the seed of that sample (default 0)"));
    return InputOptions.addTo(options);
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    ConvertRequest request =
        ConvertRequest.of(
                arguments.path(arguments.operands("INPUT").get(0)), arguments.requiredPath("out"))
            .reading(InputOptions.parse(arguments))
            .format(OutputOptions.parse(arguments))
            .overwrite(arguments.has("overwrite"))
            .fields(arguments.list("fields"));
    arguments.integer("sample", 1).ifPresent(request::sample);
    arguments.integer("seed", 0).ifPresent(request::seed);
    FramesResult written = Workflow.convert(request, console);
    console
        .out()
        .println(
            "Wrote "
                + written.frames()
                + (written.frames() == 1 ? " frame: " : " frames: ")
                + written.index());
    return 0;
  }
}
