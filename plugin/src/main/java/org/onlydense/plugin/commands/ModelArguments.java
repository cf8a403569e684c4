package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.SeriesWriter;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.export.Exporter;
import org.onlydense.plugin.export.FragmentArray;
import org.onlydense.plugin.files.InputOptions;
import org.onlydense.plugin.measure.StoredQuantities;
import org.onlydense.plugin.model.ModelAtPoints;
import org.onlydense.plugin.model.Normalization;
import org.onlydense.plugin.model.Particles;
import org.onlydense.plugin.output.Outputs;
import org.onlydense.rom.Encoder;
import org.onlydense.rom.Model;
import org.onlydense.rom.basis.Projection;
import org.onlydense.rom.data.Fields;

/** The options of the commands that apply a model. */
final class ModelArguments {
  private ModelArguments() {}

  static Options out(Options options) {
    return OutputOptions.addTo(
            options.addOption(Arguments.option("out", "DIR", "the folder of the series")))
        .addOption(
            Arguments.option("at", "INPUT", "write at the points of this file's first frame"));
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
    return FragmentArray.Rule.addTo(fragments(options))
        .addOption(Arguments.option("times", "A,B,C", "times to write, in the run's own unit"))
        .addOption(Arguments.option("run", "N", "which run of a study, counted from 1"))
        .addOption(Arguments.flag("strain", "add the deformation gradient and the strain"));
  }

  static Path file(Arguments arguments) {
    return arguments.path(arguments.operands("MODEL").get(0));
  }

  /** Opens {@code --from}, or returns null and refuses the options that would need it. */
  static @Nullable ParticleRun from(Arguments arguments, Model model, Console console) {
    String input = arguments.text("from").orElse(null);
    if (input == null) {
      arguments.refuse(Arguments.names(encoding(new Options())), "goes with --from");
      return null;
    }
    arguments.refuseBoth("from", "run");
    return open(arguments, input, model, console);
  }

  /** Opens a run that a model is to be applied to, and prints its notes. */
  static ParticleRun open(Arguments arguments, String input, Model model, Console console) {
    // In a lone frame of points, fields named u and v would be taken for a velocity.
    Arguments reading =
        Fields.of(model.fields()).moves()
            ? arguments
            : arguments.withDefaults(Map.of("velocity", ReadOptions.NONE), Path.of(""));
    return InputOptions.open(reading, input, console, Normalization.of(model).box());
  }

  static Encoder encoder(Arguments arguments, ModelAtPoints view) {
    return view.decoder()
        .encoder(
            arguments.choice("projection", Projection.LEAST_SQUARES),
            arguments.integer("points", 1).orElse(Integer.MAX_VALUE));
  }

  /** Opens {@code --at}. The options for reading a run do not apply to it. */
  static ParticleRun openAt(Arguments arguments) {
    return ParticleRun.examine(arguments.requiredPath("at").toString(), ReadOptions.defaults());
  }

  /** Returns the model at the points of {@code --at}. */
  static Optional<ModelAtPoints> at(Arguments arguments, Model model, Console console) {
    if (!arguments.has("at")) {
      return Optional.empty();
    }
    try (ParticleRun points = openAt(arguments)) {

      Particles particles = Particles.of(points);
      double outside = model.body().shareOutside(particles.body());
      if (outside > 0) {
        console.warn(
            String.format(
                Locale.ROOT,
                "%.2g%% of the points of %s lie outside the fitted body, where the model knows nothing",
                100 * outside,
                arguments.text("at").orElseThrow()));
      }
      return Optional.of(ModelAtPoints.at(model, particles));
    }
  }

  /** Returns the index of the run that {@code --run} names, or of the first. */
  static int run(Arguments arguments, Model model) {
    int number = arguments.integer("run", 1).orElse(1);
    if (number > model.runs().size()) {
      throw new UsageException("--run " + number + ": the model has only " + model.runs().size());
    }
    return number - 1;
  }

  /** Returns {@code --times} in ascending order, or nothing if it is not given. */
  static double[] times(Arguments arguments) {
    return Arrays.stream(arguments.numbers("times"))
        .map(t -> t + 0.0)
        .sorted()
        .distinct()
        .toArray();
  }

  static SeriesWriter writer(Arguments arguments) throws IOException {
    return OutputOptions.outputs(arguments)
        .predicted(arguments.requiredPath("out"), OutputOptions.parse(arguments));
  }

  /** Adds {@code --fragments}; a command that does not fit adds the options of their rule too. */
  static Options fragments(Options options) {
    return options.addOption(
        Arguments.flag("fragments", "add the array 'fragment', numbered by mass"));
  }

  /** Returns an exporter of the arrays that are asked for. Fragments default to the fit's rule. */
  static Exporter exporter(Arguments arguments, Model model, SeriesWriter writer, Console console) {
    FragmentArray.Rule rule =
        arguments.has("fragments")
            ? StoredQuantities.options(model).with(arguments).fragments()
            : null;
    return new Exporter(writer, arguments.has("strain"), rule, console);
  }

  /** Returns the folder of an optional {@code --out}. */
  static @Nullable Path folder(Arguments arguments) {
    Path out = arguments.text("out").map(arguments::path).orElse(null);
    if (out != null && Files.exists(out) && !Files.isDirectory(out)) {
      throw new UsageException("--out must name a folder, and " + out + " is a file");
    }
    return out;
  }

  /** Claims files in the folder of an optional {@code --out}; without that there are none. */
  static List<Outputs.Document> documents(Arguments arguments, List<String> names)
      throws IOException {
    Path out = folder(arguments);
    Outputs outputs = OutputOptions.outputs(arguments);
    List<Outputs.Document> files = new ArrayList<>();
    for (int i = 0; out != null && i < names.size(); i++) {
      files.add(outputs.document(out.resolve(names.get(i))));
    }
    return files;
  }
}
