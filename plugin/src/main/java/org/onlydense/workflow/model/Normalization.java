package org.onlydense.workflow.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.onlydense.io.DataArray;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.PeriodicBox;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;

/**
 * What reading takes out of a run's values so that a model can fit them, and writing puts back.
 *
 * @param box the periodic box: a model's displacements are unwrapped
 * @param offsets by field, the large mean that is subtracted from each component
 */
public record Normalization(PeriodicBox box, Map<String, double[]> offsets) {
  public static final Normalization NONE = new Normalization(PeriodicBox.NONE, Map.of());

  /** Returns the normalization for a fit of these fields. */
  public static Normalization of(ParticleRun run, List<Field> fields) {
    Map<String, double[]> offsets = new LinkedHashMap<>();
    for (Field field : fields) {
      double[] offset = field.role() == Field.Role.OTHER ? run.offset(field.name()) : new double[0];
      if (Arrays.stream(offset).anyMatch(value -> value != 0)) {
        offsets.put(field.name(), offset);
      }
    }
    return new Normalization(run.box(), offsets);
  }

  public static Normalization of(Model model) {
    Attachments stored = Attachments.of(model);
    Map<String, double[]> offsets = new LinkedHashMap<>();
    for (Attachments item : stored.list("offsets")) {
      String name = item.text("field");
      double[] offset = item.array("values", double[].class);
      Attachments.require(
          Arrays.stream(offset).allMatch(Double::isFinite)
              && model.fields().stream()
                  .anyMatch(
                      field -> field.name().equals(name) && field.components() == offset.length),
          "offset of '" + name + "'");
      offsets.put(name, offset);
    }
    return new Normalization(
        stored.has("periodic") ? box(stored.section("periodic")) : PeriodicBox.NONE, offsets);
  }

  private static PeriodicBox box(Attachments stored) {
    double[] numbers = stored.array("box", double[].class);
    Attachments.require(
        numbers.length == 9
            && Arrays.stream(numbers).allMatch(Double::isFinite)
            && Arrays.stream(numbers, 3, 6).allMatch(period -> period >= 0),
        "periodic box");
    return PeriodicBox.ofArray(numbers);
  }

  public void attachTo(Model model) {
    Attachments stored = Attachments.of(model);
    offsets.forEach(
        (name, values) -> stored.append("offsets").put("field", name).putArray("values", values));
    if (box.isPeriodic()) {
      stored.add("periodic").putArray("box", box.toArray());
    }
  }

  /**
   * Returns a model's values of a field as the input has them: in Float64 if there is an offset.
   */
  public DataArray restore(Field field, float[] values) {
    double[] offset = offsets.get(field.name());
    if (offset == null) {
      return DataArray.of(field.name(), field.components(), values);
    }
    double[] whole = new double[values.length];
    Arrays.setAll(whole, i -> offset[i % offset.length] + values[i]);
    return DataArray.of(field.name(), field.components(), whole);
  }
}
