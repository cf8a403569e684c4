package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Encoder;
import org.onlydense.rom.basis.Projection;
import org.onlydense.workflow.model.ModelAtPoints;

/**
 * A run that a model is applied to, and how its frames become coefficients.
 *
 * @param points how many well-chosen particles are read for that; null for all
 * @param projection null for least squares
 */
public record Observed(
    String input, ReadOptions reading, @Nullable Integer points, @Nullable Projection projection) {
  public static Observed of(Path input) {
    return new Observed(input.toString(), ReadOptions.defaults(), null, null);
  }

  Encoder encoder(ModelAtPoints view) {
    return view.decoder()
        .encoder(
            Objects.requireNonNullElse(projection, Projection.LEAST_SQUARES),
            Objects.requireNonNullElse(points, Integer.MAX_VALUE));
  }
}
