package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.archive.ArchiveReader;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.math.Vectors;

/**
 * Models of format 1 must give the same numbers in every release. Never replace the files in
 * test-data/models; for a new kind, add its name below and run with -Donlydense.addModels=true.
 */
class StoredModelsTest {
  private static final Path FOLDER = Path.of("../test-data/models");
  private static final ObjectMapper JSON = new ObjectMapper();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grid-trend",
        "siren-discrete",
        "fourier-ode",
        "pod-operator",
        "pod-coasting",
        "pod-blend",
        "kernel-kernel"
      })
  void givesTheSameNumbers(String name) throws IOException {
    Path file = FOLDER.resolve(name + ".odm");
    Path numbers = FOLDER.resolve(name + ".json");
    if (Boolean.getBoolean("onlydense.addModels") && !Files.exists(file)) {
      fit(name).write(file);
      JSON.writeValue(numbers.toFile(), numbers(Model.read(file), name));
    }
    Section manifest =
        ArchiveReader.read(file, root -> assertThat(root.integer("version")).isEqualTo(1));
    assertThat(
            manifest.section("forecaster").list("propagators").stream()
                .map(p -> p.section("dynamics").text("kind")))
        .contains(name.split("-")[1]);
    double[][] expected = JSON.readValue(numbers.toFile(), double[][].class);
    double[][] found = numbers(Model.read(file), name);
    assertThat(found.length).isEqualTo(expected.length);
    for (int i = 0; i < expected.length; i++) {
      // Another processor rounds the network's sums differently.
      assertThat(found[i]).containsExactly(expected[i], within(1e-4 * Vectors.norm(expected[i])));
    }
  }

  /** Returns a reconstruction, a forecast with its uncertainty, and values between particles. */
  private static double[][] numbers(Model model, String name) {
    List<float[]> values = new ArrayList<>();
    double[][] inside = model.runs().get(0).history().at(4.5 * Motions.NS);
    values.addAll(model.decoder().decode(inside));
    Forecast forecast =
        model.parameters().isEmpty()
            ? model.decoder().forecast(0)
            : model.decoder().forecast(new double[] {1.5});
    for (Forecast.Prediction prediction : forecast.at(15.4 * Motions.NS, 18 * Motions.NS)) {
      IntStream.range(0, inside.length).forEach(f -> values.add(forecast.values(prediction, f)));
      values.add(forecast.uncertainty(prediction.time()));
    }
    if (!name.startsWith("pod")) {
      values.addAll(model.decoder(Motions.square(5)).decode(inside));
    }
    return values.stream()
        .map(
            all ->
                Arrays.stream(Vectors.spread(0, all.length, 7)).mapToDouble(i -> all[i]).toArray())
        .toArray(double[][]::new);
  }

  private static Model fit(String name) {
    Body body =
        Body.of(Motions.square(8).positions(), IntStream.range(0, 64).map(i -> i / 32).toArray());
    FitOptions options =
        Motions.quick(BasisKind.valueOf(name.split("-")[0].toUpperCase(Locale.ROOT))).modes(3);
    Dataset waves = Motions.data(body, Motions.WAVES, 16);
    DoubleFunction<Motions.Motion> bending =
        s -> (x, t) -> new double[] {Math.sin(s * t * t / 99 + x[1]), s * t * x[0], 0};
    Function<IntFunction<float[]>, Dataset> field =
        frames ->
            Dataset.of(
                body,
                List.of(Field.of("p", 3)),
                Run.of("field", Motions.times(16), j -> Snapshot.of(frames.apply(j))));
    IntFunction<float[]> velocity = j -> waves.runs().get(0).frames().apply(j).values().get(1);
    return switch (name.split("-")[1]) {
      case "trend" ->
          Model.fit(
              Motions.data(
                  body,
                  (x, t) ->
                      new double[] {
                        t * x[0] + 0.1 * Math.sin((1 + x[0] + 2 * x[1]) * t), 0.1 * t, 0
                      },
                  16),
              options,
              Progress.SILENT);
      case "operator" -> Model.fit(waves, options.modes(5), Progress.SILENT);
      case "coasting" ->
          Model.fit(
              field.apply(j -> velocity.apply(0)),
              options.modes(1).dynamics(DynamicsKind.AUTO),
              Progress.SILENT);
      case "kernel" ->
          Model.fit(field.apply(velocity), options.dynamics(DynamicsKind.KERNEL), Progress.SILENT);
      case "blend" -> {
        List<Run> runs =
            DoubleStream.of(1, 1.2, 1.4, 1.6)
                .mapToObj(s -> Motions.run(body, bending.apply(s), Motions.times(16), s))
                .toList();
        yield Model.fit(
            new Dataset(body, Motions.FIELDS, List.of("speed"), runs),
            options.dynamics(DynamicsKind.AUTO),
            Progress.SILENT);
      }
      default ->
          Model.fit(
              waves,
              options.dynamics(DynamicsKind.valueOf(name.split("-")[1].toUpperCase(Locale.ROOT))),
              Progress.SILENT);
    };
  }
}
