package org.onlydense.rom.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.data.Body;

class LayersTest {
  @ParameterizedTest
  @ValueSource(ints = {8, 64, 128, 300})
  void aSmallBodysNetworkHasMoreUnitsThanModes(int modes) {
    Body body = Body.of(new Random(0).doubles(3 * 400).toArray());
    assertThat(Siren.of(body, modes).width()).isGreaterThan(modes);
    assertThat(FourierFeatures.of(body, modes, 0).width()).isGreaterThan(modes);
  }
}
