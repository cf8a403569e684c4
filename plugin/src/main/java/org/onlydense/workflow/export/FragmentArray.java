package org.onlydense.workflow.export;

import java.util.Objects;
import org.onlydense.io.DataArray;
import org.onlydense.io.PeriodicBox;
import org.onlydense.rom.measure.Cloud;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Linking;
import org.onlydense.rom.measure.MeasureOptions.FragmentRule;
import org.onlydense.workflow.model.Particles;

/**
 * Makes the array {@code fragment}: 1 in the heaviest fragment, 2 in the next and so on, and 0 in
 * loose and absent particles. Each frame is numbered anew.
 */
public final class FragmentArray {
  private final Playback playback;
  private final Linking linking;

  public FragmentArray(Playback playback, FragmentRule rule) {
    this.playback = playback;
    this.linking = linking(rule, playback.particles());
  }

  /** Returns a rule for some particles. Finding their spacing costs about a frame's search. */
  public static Linking linking(FragmentRule rule, Particles particles) {
    PeriodicBox box = particles.normalization().box();
    double[][] edges = new double[3][3];
    for (int axis = 0; axis < 3; axis++) {
      for (int c = 0; c < 3; c++) {
        edges[axis][c] = box.edge(axis, c);
      }
    }
    return new Linking(
        Objects.requireNonNullElseGet(rule.link(), () -> Linking.defaultLink(particles.body())),
        rule.minParticles(),
        edges);
  }

  public DataArray of(Playback.State state) {
    Cloud cloud = Clouds.of(playback, state, playback.values(state).build());
    return DataArray.of("fragment", 1, Fragments.of(cloud, linking).numbers());
  }
}
