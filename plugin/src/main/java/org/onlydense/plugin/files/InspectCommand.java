package org.onlydense.plugin.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.commons.cli.Options;
import org.onlydense.io.ParticleRun;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;

/** {@code onlydense inspect}: says how a run's files are understood, or what a model holds. */
public final class InspectCommand implements Command {
  /** Describes a model file. */
  public interface ModelDescription {
    /** Returns text for a person, or one JSON object. */
    String describe(Path model, boolean json) throws IOException;
  }

  private final ModelDescription models;

  public InspectCommand(ModelDescription models) {
    this.models = models;
  }

  @Override
  public Help help() {
    return new Help(
        "inspect",
        "INPUT|MODEL",
        "Show what a run or a model holds.",
        "inspect examples/impact/run.pvd");
  }

  @Override
  public Options options() {
    return InputOptions.addTo(
        new Options().addOption(Arguments.flag("json", "print one JSON object")));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    String input = arguments.operands("INPUT or MODEL").get(0);
    boolean json = arguments.has("json");
    if (input.toLowerCase(Locale.ROOT).endsWith(".odm")) {
      console.out().println(models.describe(arguments.path(input), json));
      return 0;
    }
    try (ParticleRun run = InputOptions.examine(arguments, input)) {
      var summary = new InputSummary(run);
      console.out().println(json ? summary.json() : summary.text());
    }
    return 0;
  }
}
