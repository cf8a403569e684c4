package org.onlydense.plugin.commands;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.rom.ErrorBound;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Holdout;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.basis.Training;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.network.Device;
import org.onlydense.workflow.FitRequest;

/** The options that {@code fit} and {@code run} share. */
final class FitArguments {
  private static final Pattern TIME = Pattern.compile("(\\d{1,7}(?:\\.\\d+)?)\\s*(s|m|min|h)?");

  private static final double DEFAULT_TOLERANCE = 0.01;

  private final Arguments arguments;
  private final FitOptions options;

  /** Parses the options, before anything is read. */
  FitArguments(Arguments given) {
    arguments =
        given
            .text("config")
            .map(file -> FitConfig.merge(given, given.path(file), settings()))
            .orElse(given);
    options =
        FitOptions.defaults()
            .basis(arguments.choice("basis", BasisKind.AUTO))
            .training(arguments.choice("training", Training.COMPRESSED))
            .dynamics(arguments.choice("dynamics", DynamicsKind.AUTO))
            .device(arguments.choice("device", Device.AUTO))
            .holdout(arguments.choice("holdout", Holdout.REFIT));
    String modes = arguments.text("modes").orElse(arguments.has("tolerance") ? "auto" : "");
    if (modes.equals("auto")) {
      options.tolerance(arguments.number("tolerance").orElse(DEFAULT_TOLERANCE));
    } else if (arguments.has("tolerance")) {
      throw new UsageException("--tolerance goes with --modes auto");
    } else {
      arguments.integer("modes", 1).ifPresent(options::modes);
    }
    bounds().forEach(options::maxError);
    arguments.integer("steps", 1).ifPresent(options::steps);
    arguments.integer("seed", 0).ifPresent(options::seed);
    arguments.text("budget").map(this::duration).ifPresent(options::budget);
  }

  /** Starts TensorFlow with a GPU if this fit will use one; the fit itself says so. */
  void chooseDevice() {
    options.chooseDevice(Progress.SILENT);
  }

  static Options options() {
    return settings()
        .addOption(
            Arguments.option(
                "config", "FILE", "a JSON object of these options; the command line wins"));
  }

  private static Options settings() {
    return InputOptions.addTo(
        MeasureArguments.addTo(new Options())
            .addOption(
                Arguments.option(
                    "basis", "NAME", "auto (default), siren, fourier, grid, kernel or pod"))
            .addOption(
                Arguments.option(
                    "modes",
                    "K",
                    "modes in each basis (default: what its worst frame needs), or auto"))
            .addOption(
                Arguments.option(
                    "tolerance", "E", "for --modes auto, the 1 - R2 to allow (default 0.01)"))
            .addOption(
                Arguments.option(
                    "dynamics",
                    "NAME",
                    "one of "
                        + Arrays.toString(DynamicsKind.values())
                            .toLowerCase(Locale.ROOT)
                            .replaceAll("[\\[\\]]", "")
                        + " (default auto)"))
            .addOption(
                Arguments.option(
                    "fields", "A,B", "fields to model besides displacement and velocity, or all"))
            .addOption(
                Arguments.option(
                    "max-error",
                    "FIELD=E,...",
                    "guarantee these largest errors, in the field's unit or as 0.1% of its range; one without FIELD= is for every other field"))
            .addOption(
                Arguments.option(
                    "budget", "TIME", "cap on the fit's wall time, such as 60s, 10m or 1h"))
            .addOption(
                Arguments.option(
                    "steps", "N", "training steps; with no budget, a seed repeats the result"))
            .addOption(
                Arguments.flag(
                    "trust-runs", "use every frame, even of runs that seem unstable or cut short"))
            .addOption(Arguments.option("seed", "N", "seed of all random choices (default 1)"))
            .addOption(Arguments.option("device", "NAME", "auto (default), cpu or gpu"))
            .addOption(
                Arguments.option(
                    "training", "NAME", "compressed (default), or paper for one frame a step"))
            .addOption(
                Arguments.option(
                    "holdout",
                    "NAME",
                    "refit (default) scores on a quarter of the frames, then learns them too; quarter; none"))
            .addOption(
                Arguments.option(
                    "scratch", "DIR", "folder of the scratch files (default: the model's)")));
  }

  private Map<String, ErrorBound> bounds() {
    Map<String, ErrorBound> bounds = new LinkedHashMap<>();
    for (String pair :
        arguments.all("max-error").stream()
            .flatMap(list -> Arrays.stream(list.split(",", -1)))
            .toList()) {
      int equals = pair.lastIndexOf('=');
      String text = pair.substring(equals + 1).strip();
      String number = text.replaceFirst("\\s*%$", "");
      double value =
          equals > 0 || (equals < 0 && number.matches("[-+.\\d].*"))
              ? arguments.number("max-error", number)
              : 0;
      if (value <= 0) {
        throw new UsageException(
            arguments.label("max-error")
                + " takes positive bounds, such as 0.1% or displacement=2e-5,velocity=1%, not '"
                + pair
                + "'");
      }
      String name = equals < 0 ? FitOptions.ALL_FIELDS : pair.substring(0, equals).strip();
      if (bounds.put(
              name, text.endsWith("%") ? ErrorBound.percentOfRange(value) : ErrorBound.of(value))
          != null) {
        throw new UsageException(arguments.label("max-error") + " names '" + name + "' twice");
      }
    }
    return bounds;
  }

  private Duration duration(String text) {
    Matcher match = TIME.matcher(text);
    if (!match.matches() || Double.parseDouble(match.group(1)) == 0) {
      throw new UsageException(
          arguments.label("budget") + " takes a time such as 60s, 10m or 1h, not '" + text + "'");
    }
    String unit = Objects.requireNonNullElse(match.group(2), "s");
    double seconds = unit.equals("h") ? 3600 : unit.equals("s") ? 1 : 60;
    return Duration.ofMillis(Math.round(1000 * seconds * Double.parseDouble(match.group(1))));
  }

  FitRequest request(Path model) {
    FitRequest request =
        FitRequest.of(
                arguments.operands().stream()
                    .map(input -> arguments.path(input).toString())
                    .toList(),
                model)
            .options(options)
            .reading(InputOptions.parse(arguments))
            .fields(arguments.list("fields"))
            .measuring(MeasureArguments.parse(arguments).apply(MeasureOptions.DEFAULT))
            .trustRuns(arguments.has("trust-runs"))
            .overwrite(arguments.has("overwrite"));
    arguments.text("config").map(arguments::path).ifPresent(request::protecting);
    arguments.text("scratch").map(arguments::path).ifPresent(request::scratch);
    return request;
  }
}
