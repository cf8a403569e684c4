package org.onlydense.plugin.commands;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.SeriesWriter;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.export.Exporter;
import org.onlydense.plugin.export.Playback;
import org.onlydense.plugin.export.ProjectionPlayback;
import org.onlydense.plugin.export.RequestedTimes;
import org.onlydense.plugin.export.RunPlayback;
import org.onlydense.plugin.model.ModelAtPoints;
import org.onlydense.plugin.model.Observation;
import org.onlydense.plugin.study.Designs;
import org.onlydense.plugin.study.ObservedDesign;
import org.onlydense.rom.Encoder;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;

/** {@code onlydense reconstruct}. */
public final class ReconstructCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "reconstruct",
        "MODEL --out DIR",
        "Write the model's version of its own run or of another",
        "reconstruct model.odm --out frames --times 1e-6,1.5e-6 --strain");
  }

  @Override
  public Options options() {
    Options options = ModelArguments.frames(ModelArguments.out(new Options()));
    return ModelArguments.encoding(
        options.addOption(
            Arguments.option("from", "INPUT", "project this run's frames and add their error")));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Model model = Model.read(ModelArguments.file(arguments));
    double[] times = ModelArguments.times(arguments);

    try (ParticleRun source = ModelArguments.from(arguments, model, console)) {

      Optional<ModelAtPoints> elsewhere = ModelArguments.at(arguments, model, console);
      try (SeriesWriter writer = ModelArguments.writer(arguments)) {
        Playback playback;
        if (source == null) {
          int run = ModelArguments.run(arguments, model);
          FittedRun fitted = model.runs().get(run);
          if (model.runs().size() > 1) {
            console.note(
                "Reconstructing "
                    + fitted.name()
                    + "; --run chooses another of the "
                    + model.runs().size()
                    + ".");
          }
          double[] inside = inside(times, fitted.history().times());
          playback =
              elsewhere.isPresent()
                  ? new RunPlayback(elsewhere.get(), run, inside)
                  : Designs.run(model, run, inside);
        } else {
          Observation observed = ObservedDesign.observe(model, source, console);
          Encoder encoder = ModelArguments.encoder(arguments, observed.view());
          playback =
              new ProjectionPlayback(
                  observed,
                  elsewhere.orElse(observed.view()),
                  inside(times, observed.run().times()),
                  (j, frame) -> encoder.encode(frame));
        }
        Exporter exporter = ModelArguments.exporter(arguments, model, writer, console);
        console.out().println(exporter.write("reconstruction", playback));
      }
    }
    return 0;
  }

  /** Returns the wanted times, or all; one that is a frame's time up to rounding becomes exact. */
  private static double[] inside(double[] wanted, double[] known) {
    double first = known[0];
    double last = known[known.length - 1];
    double slack = 1e-6 * (last - first) / known.length;
    for (double time : wanted) {
      if (time < first - slack || time > last + slack) {
        throw new UsageException(
            "time %s is outside the run, %s to %s; use forecast for later times"
                .formatted(time, first, last));
      }
    }
    return wanted.length == 0
        ? known
        : Arrays.stream(wanted)
            .map(t -> RequestedTimes.toFrame(t, known, slack))
            .distinct()
            .toArray();
  }
}
