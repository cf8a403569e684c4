package org.onlydense.workflow.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ArrayLabels;
import org.onlydense.io.DataArray;
import org.onlydense.io.ValueType;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;

/** Keeps a run's particles in its model, and reads them back. */
public final class StoredParticles {
  private StoredParticles() {}

  /** Returns the fitted particles of a model. One made through the library has no arrays. */
  public static Particles of(Model model) {
    Attachments stored = Attachments.of(model);
    int count = model.body().size();
    List<DataArray> constants = new ArrayList<>();
    for (Attachments item : stored.list("constants")) {
      constants.add(array(item, count));
    }
    return new Particles(
            model.body(),
            constants,
            stored.has("ids") ? ids(stored.section("ids"), count) : null,
            massName(model),
            stored.has("grid") ? stored.get("grid", int[].class) : null,
            arrayName(model, "displacement"))
        .withBodyNames(texts(stored, "bodyNames"))
        .withLabels(labels(model))
        .with(Normalization.of(model));
  }

  /**
   * A model that names none may still have the mass as a field, unless it says that its input had
   * no mass.
   */
  private static @Nullable String massName(Model model) {
    return Optional.ofNullable(arrayName(model, "mass"))
        .or(
            () ->
                model.fields().stream()
                    .filter(field -> field.components() == 1)
                    .map(Field::name)
                    .filter(
                        name ->
                            name.matches("(?i)m|(mp|particle)?[_ ]?mass(es)?")
                                && !InputRoles.of(model).lacks().contains(InputRoles.Lack.MASS))
                    .findFirst())
        .orElse(null);
  }

  /** Returns what the fit's input called its id, velocity, mass or displacement, if it had one. */
  public static @Nullable String arrayName(Model model, String role) {
    Attachments stored = Attachments.of(model);
    return stored.has(role) ? stored.text(role) : null;
  }

  static ArrayLabels labels(Model model) {
    Attachments stored = Attachments.of(model);
    Map<String, List<String>> components = new HashMap<>();
    stored
        .list("componentNames")
        .forEach(item -> components.put(item.text("name"), texts(item, "components")));
    return new ArrayLabels(arrayName(model, "globalIds"), components);
  }

  static List<String> texts(Attachments stored, String name) {
    String[] texts = stored.has(name) ? stored.get(name, String[].class) : new String[0];
    Attachments.require(Arrays.stream(texts).allMatch(Objects::nonNull), name);
    return List.of(texts);
  }

  private static long[] ids(Attachments item, int count) {
    DataArray ids = array(item, count);
    Attachments.require(ids.type() == ValueType.INT64 && ids.components() == 1, "ids");
    return (long[]) ids.storage();
  }

  private static DataArray array(Attachments item, int count) {
    ValueType type = item.get("type", ValueType.class);
    byte[] bytes = item.array("bytes", byte[].class);
    int components = item.integer("components");
    Attachments.require(
        bytes.length == (long) count * components * type.bytes(),
        "array '" + item.text("name") + "'");
    return DataArray.ofBytes(item.text("name"), type, components, bytes);
  }

  /** Stores the arrays in a model, so that it can be exported with the run deleted. */
  public static void attach(Model model, Particles particles) {
    long[] ids = particles.ids();
    Attachments stored = Attachments.of(model);
    particles.constants().forEach(array -> store(array, stored.append("constants")));
    if (ids != null) {
      store(DataArray.of("ids", 1, ids), stored.add("ids"));
    }
    particles
        .labels()
        .components()
        .forEach(
            (array, names) ->
                stored.append("componentNames").put("name", array).put("components", names));
    stored
        .put("globalIds", particles.labels().id())
        .put("mass", particles.massName())
        .put("grid", particles.grid())
        .put("displacement", particles.displacementName())
        .put("bodyNames", particles.statedBodyNames());
    particles.normalization().attachTo(model);
  }

  private static void store(DataArray array, Attachments item) {
    item.put("name", array.name())
        .put("type", array.type())
        .put("components", array.components())
        .putArray("bytes", array.toBytes());
  }
}
