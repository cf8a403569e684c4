package org.onlydense.rom.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.basis.FittedBasis;
import org.onlydense.rom.bound.CorrectionFitter;
import org.onlydense.rom.bound.FieldBounds;
import org.onlydense.rom.bound.Projected;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.SnapshotStore;

/**
 * What a fit does about error bounds: it resolves them against the data, and adds the corrections.
 */
public final class BoundFitter {
  private final Dataset data;
  private final FitSettings settings;
  private final FitSettings.@Nullable Bound[] byField;

  /** Refuses a bound on a field that is not modelled, before anything is read. */
  public BoundFitter(Dataset data, FitSettings settings) {
    this.data = data;
    this.settings = settings;
    byField = byField(data.fields(), settings, data.runs().get(0).name());
  }

  /** Returns each field's bound, or null; {@code run} names the input in a refusal. */
  public static FitSettings.@Nullable Bound[] byField(
      List<Field> fields, FitSettings settings, String run) {
    List<String> names = fields.stream().map(Field::name).toList();
    FitSettings.@Nullable Bound[] byField = new FitSettings.Bound[names.size()];
    Map<String, FitSettings.Bound> named = new LinkedHashMap<>(settings.bounds());
    FitSettings.Bound others =
        names.contains(FitSettings.ALL_FIELDS) ? null : named.remove(FitSettings.ALL_FIELDS);
    named.forEach(
        (name, bound) -> {
          int field =
              names.contains(name) || !name.equals("velocity")
                  ? names.indexOf(name)
                  : Fields.of(fields).velocity().orElse(-1);
          if (field < 0) {
            throw new DataException(
                "%s: there can be no bound on '%s': the model's fields are %s (add others with --fields)"
                    .formatted(run, name, String.join(", ", names)));
          }
          if (byField[field] != null) {
            throw new DataException("'" + names.get(field) + "' has two error bounds");
          }
          byField[field] = bound;
        });
    Arrays.setAll(byField, f -> byField[f] == null ? others : byField[f]);
    return byField;
  }

  public FieldBounds resolve(SnapshotStore store) {
    double[] limits = new double[byField.length];
    for (int f = 0; f < limits.length; f++) {
      FitSettings.Bound bound = byField[f];
      limits[f] =
          bound == null
              ? Double.NaN
              : bound.relative() ? FieldBounds.share(bound.value(), store, f) : bound.value();
    }
    return FieldBounds.of(limits, store, data.body());
  }

  /** Returns the corrections, or null if no field has a bound. */
  public CorrectionFitter.@Nullable Result correct(
      SnapshotStore store,
      Samples.Sample sample,
      FieldBounds bounds,
      List<FittedBasis> bases,
      Reconstruction projected,
      Progress progress) {
    List<int[]> groups = Fields.of(data.fields()).groups();
    List<double[][]> coefficients =
        IntStream.range(0, store.frames()).mapToObj(projected::coefficients).toList();
    List<Projected> bounded = new ArrayList<>();
    for (int g = 0; g < groups.size(); g++) {
      int[] fields = bounds.among(groups.get(g));

      if (fields.length > 0) {
        bounded.add(
            new Projected(
                fields,
                bases.get(g).values(),
                settings.fitter().decodesExactly(),
                coefficients::get));
      }
    }
    return bounded.isEmpty()
        ? null
        : CorrectionFitter.fit(
            store, sample, bounded, bounds, settings.seed(), settings.scratch(), progress);
  }
}
