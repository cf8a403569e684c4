package org.onlydense.rom.basis;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.onlydense.rom.archive.RoundedModes;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.math.ModeMatrix;

/**
 * Modes that are known only at the fitted particles, as those of POD are.
 *
 * @param values gives the modes. Rounded ones are unpacked into a new matrix each time; exact ones
 *     are shared
 */
record TableBasis(
    Body body,
    int modes,
    int components,
    boolean rounded,
    Supplier<ModeMatrix> values,
    Consumer<Section> writer)
    implements Basis {
  static TableBasis rounded(Body body, RoundedModes table) {
    return new TableBasis(
        body,
        table.modes(),
        table.components(),
        true,
        table::values,
        section -> table.write(section.put("kind", "rounded")));
  }

  static TableBasis exact(Body body, ModeMatrix table) {
    return new TableBasis(
        body,
        table.modes(),
        table.components(),
        false,
        () -> table,
        section -> {
          section.put("kind", "table").put("components", table.components());
          for (int k = 0; k < table.modes(); k++) {
            section.append("modes").putArray("values", table.column(k));
          }
        });
  }

  static TableBasis read(Section section, Body body) {
    if (section.text("kind").equals("rounded")) {
      return rounded(body, RoundedModes.read(section, body.size()));
    }
    int components = section.integer("components");
    List<float[]> columns = section.list("modes", mode -> mode.array("values", float[].class));
    Section.require(
        !columns.isEmpty()
            && columns.stream().allMatch(c -> c.length == (long) body.size() * components),
        "table of modes");
    ModeMatrix table = ModeMatrix.zeros(body.size(), components, columns.size());
    for (int k = 0; k < columns.size(); k++) {
      table.addToColumn(k, columns.get(k));
    }
    return exact(body, table);
  }

  @Override
  public ModeMatrix evaluate(Body points) {
    if (!points.equals(body)) {
      throw new DataException(
          "a POD basis has values only at the particles it was fitted on; fit with --basis auto to use other points");
    }
    return values.get();
  }

  @Override
  public void write(Section section) {
    writer.accept(section);
  }
}
