package org.onlydense.rom.basis;

import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.network.Network;

/** K functions of the reference position, each with a value for every component of a field. */
public interface Basis {
  int modes();

  int components();

  /**
   * Returns the functions' values at points that carry the fitted body's labels. The cost is linear
   * in the points, and some seconds for a million: evaluate once and decode many frames.
   */
  ModeMatrix evaluate(Body points);

  void write(Section section);

  /** Reads a basis that was fitted on {@code body}. */
  static Basis read(Section section, Body body) {
    return switch (section.text("kind")) {
      case "table", "rounded" -> TableBasis.read(section, body);
      case "network" -> new NetworkBasis(Network.read(section));
      case "mixed" -> new MixedBasis(read(section.section("of"), body), section.matrix("mixing"));
      case "detailed" -> DetailedBasis.read(section, body);
      case "kernel" -> KernelBasis.read(section, body);
      default -> throw new DataException("it has an unknown kind of basis");
    };
  }
}
