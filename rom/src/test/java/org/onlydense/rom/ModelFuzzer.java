package org.onlydense.rom;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.forecast.Forecast;

/**
 * A Jazzer target, run from the project's folder. The input is a digit that picks a stored model,
 * then a manifest to pack with that model's arrays. Only a DataException may follow.
 */
public final class ModelFuzzer {
  private static final List<String> MODELS =
      List.of(
          "grid-trend",
          "fourier-ode",
          "pod-operator",
          "pod-blend",
          "2-pod-study",
          "2-grid-fragments",
          "2-pod-bounded",
          "2-pod-absences",
          "2-pod-positions",
          "2-siren-hamiltonian");

  private ModelFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    if (bytes.length == 0) {
      return;
    }
    String name = MODELS.get(Math.floorMod(bytes[0] - '0', MODELS.size()));
    Path file = Files.createTempFile("fuzzed", ".odm");
    try {
      DamagedModelTest.repack(
          Path.of("test-data/models", name + ".odm"),
          manifest -> Arrays.copyOfRange(bytes, 1, bytes.length),
          file);
      Model model = Model.read(file);
      double[] parameters = model.runs().get(0).history().parameters();
      Study.of(model)
          .ifPresent(study -> study.predict(DesignPoint.of(model.parameters(), parameters), null));
      if (name.contains("pod")) {
        model.frame(0, 0);
        Forecast forecast = model.decoder().forecast(0);
        forecast.warnings(forecast.past().end());
        forecast.values(forecast.at(forecast.past().end()).get(0), 0);
      }
    } catch (DataException expected) {
      Objects.requireNonNull(expected.getMessage());
    } finally {
      Files.delete(file);
    }
  }
}
