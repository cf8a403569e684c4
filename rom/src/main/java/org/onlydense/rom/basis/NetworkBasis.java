package org.onlydense.rom.basis;

import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.network.Network;

/** The outputs of a network. */
record NetworkBasis(Network network) implements Basis {
  @Override
  public int modes() {
    return network.modes();
  }

  @Override
  public int components() {
    return network.active().length;
  }

  @Override
  public ModeMatrix evaluate(Body points) {
    return network.evaluate(points);
  }

  @Override
  public void write(Section section) {
    network.write(section.put("kind", "network"));
  }
}
