package org.onlydense.workflow.model;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.onlydense.io.Bodies;
import org.onlydense.io.DataArray;
import org.onlydense.io.NotGiven;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.PeriodicBox;
import org.onlydense.io.ValueType;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;

/** The arrays of each frame as a whole, such as a total energy, which a model keeps exactly. */
public final class FieldArrays {
  private static final String KEY = "fieldArrays";

  /** The exporter writes these itself, so the input's are not stored. */
  private static final Set<String> OURS =
      Set.of("TimeValue", "predicted", PeriodicBox.ARRAY, Bodies.LEGEND, NotGiven.ARRAY);

  private FieldArrays() {}

  /** Stores the arrays with the same type and size in every frame of the model's one run. */
  public static void attach(Model model, ParticleRun run) {
    Map<String, List<DataArray>> byName = new LinkedHashMap<>();
    run.inventory().fieldArrays().stream()
        .filter(name -> !OURS.contains(name))
        .forEach(name -> byName.put(name, new ArrayList<>()));
    for (int j = 0; j < run.frames() && !byName.isEmpty(); j++) {
      for (DataArray array : run.raw(j, name -> false, note -> {}).fieldArrays()) {
        Optional.ofNullable(byName.get(array.name())).ifPresent(frames -> frames.add(array));
      }
    }
    for (List<DataArray> frames : byName.values()) {
      DataArray first = frames.get(0);
      if (frames.size() == run.frames()
          && frames.stream()
              .allMatch(
                  other ->
                      other.type() == first.type()
                          && other.components() == first.components()
                          && other.length() == first.length())) {
        var bytes = new ByteArrayOutputStream();
        frames.forEach(array -> bytes.writeBytes(array.toBytes()));
        Attachments.of(model)
            .append(KEY)
            .put("name", first.name())
            .put("type", first.type())
            .put("components", first.components())
            .putArray("bytes", bytes.toByteArray());
      }
    }
  }

  /** Returns the field arrays of a frame of a model's run. */
  public static List<DataArray> of(Model model, int frame) {
    int frames = model.runs().get(0).history().size();
    List<DataArray> arrays = new ArrayList<>();
    for (Attachments item : Attachments.of(model).list(KEY)) {
      ValueType type = item.get("type", ValueType.class);
      int components = item.integer("components");
      byte[] bytes = item.array("bytes", byte[].class);
      Attachments.require(
          model.runs().size() == 1
              && components > 0
              && bytes.length % ((long) frames * components * type.bytes()) == 0,
          "field array");
      int size = bytes.length / frames;
      arrays.add(
          DataArray.ofBytes(
              item.text("name"),
              type,
              components,
              Arrays.copyOfRange(bytes, frame * size, (frame + 1) * size)));
    }
    return arrays;
  }
}
