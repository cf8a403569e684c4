package org.onlydense.workflow.export;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Bodies;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.PeriodicBox;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.workflow.model.OutputPoints;
import org.onlydense.workflow.model.Particles;

/** Collects the arrays of one output frame. The input's names win over those that are ours. */
public final class FrameBuilder {
  private final Particles particles;
  private final List<Field> fields;
  private final Map<String, DataArray> arrays = new LinkedHashMap<>();
  private final List<DataArray> notes = new ArrayList<>();
  private float @Nullable [] displacement;

  /** Starts a frame with the constant arrays, on the reference shape. */
  public FrameBuilder(Particles particles, List<Field> fields) {
    this.particles = particles;
    this.fields = fields;
    particles.constants().forEach(array -> arrays.put(array.name(), array));
    particles.output().labels().ifPresent(this::add);
    // With these, the frame reads back with the same bodies and in the same box.
    List<String> bodies = particles.bodies().names();
    if (bodies.size() > 1) {
      notes.add(Bodies.legend(bodies));
    }
    PeriodicBox box = particles.normalization().box();
    if (box.isPeriodic()) {
      notes.add(DataArray.of(PeriodicBox.ARRAY, 1, box.toArray()));
    }
  }

  /**
   * Adds the model's fields, with their offsets put back, and moves the points by the displacement.
   */
  public FrameBuilder fields(List<float[]> values) {
    for (int f = 0; f < values.size(); f++) {
      Field field = fields.get(f);
      arrays.put(field.name(), particles.normalization().restore(field, values.get(f)));
    }
    OptionalInt motion = Fields.of(fields).displacement();
    if (motion.isPresent()) {
      displacement = values.get(motion.getAsInt());
      String own = particles.displacementName();
      if (own != null) {
        arrays.put(own, DataArray.of(own, 3, displacement));
      }
    }
    return this;
  }

  /** Adds {@code alive}, which is 0 for the particles that are absent. */
  public FrameBuilder alive(BitSet absent) {
    byte[] alive = new byte[particles.body().size()];
    Arrays.fill(alive, (byte) 1);
    absent.stream().forEach(i -> alive[i] = 0);
    return add(DataArray.of("alive", 1, alive));
  }

  /** Adds an array of ours, with underscores after its name if the input has that name. */
  public FrameBuilder add(DataArray array) {
    String name = array.name();
    while (arrays.containsKey(name)) {
      name += "_";
    }
    arrays.put(name, array.named(name));
    return this;
  }

  /** Adds a value of the frame as a whole. */
  public FrameBuilder note(String name, double value) {
    return note(DataArray.of(name, 1, new double[] {value}));
  }

  /** Adds lines of text about the frame as a whole, as UTF-8 bytes. */
  public FrameBuilder note(String name, List<String> lines) {
    return note(DataArray.of(name, 1, String.join("\n", lines).getBytes(StandardCharsets.UTF_8)));
  }

  /** Adds an array of the frame as a whole, in place of any of that name. */
  public FrameBuilder note(DataArray array) {
    notes.removeIf(other -> other.name().equals(array.name()));
    notes.add(array);
    return this;
  }

  public Frame build() {
    OutputPoints points = particles.output();
    Frame frame =
        Frame.of(
                displacement == null ? points.reference() : points.moved(displacement),
                List.copyOf(arrays.values()),
                notes)
            .withLabels(particles.labels());
    int[] grid = particles.grid();
    return grid == null ? frame.withCells(particles.cells()) : frame.withGrid(grid);
  }
}
