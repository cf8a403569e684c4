package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.onlydense.io.SeriesWriter;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.export.Exporter;
import org.onlydense.plugin.model.ModelAtPoints;
import org.onlydense.rom.Model;

/** {@code onlydense modes}. */
public final class ModesCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "modes",
        "MODEL --out DIR",
        "Write the basis modes, one a time step, for Warp By Vector",
        "modes model.odm --out modes");
  }

  @Override
  public Options options() {
    return ModelArguments.out(new Options());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Model model = Model.read(ModelArguments.file(arguments));

    Optional<ModelAtPoints> elsewhere = ModelArguments.at(arguments, model, console);
    try (SeriesWriter writer = ModelArguments.writer(arguments)) {
      Path index =
          new Exporter(writer, console).modes(elsewhere.orElseGet(() -> ModelAtPoints.of(model)));
      console.out().println(index);
    }
    return 0;
  }
}
