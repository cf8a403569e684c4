package org.onlydense.workflow.export;

import java.util.List;
import org.onlydense.io.DataArray;
import org.onlydense.rom.basis.Deformation;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Fields;

/** The deformation gradient and the strain of a playback's frames. */
final class StrainArrays {
  private final Playback source;
  private final boolean own;
  private final Deformation deformation;

  StrainArrays(Playback playback) {
    source = playback.strainSource();
    own = source.equals(playback);
    Body body = source.particles().body();
    deformation = Deformation.of(body, own ? body : body.relabel(playback.particles().body()));
  }

  List<DataArray> of(Playback.State state) {
    int displacement = Fields.of(source.fields()).displacement().orElseThrow();
    float[] gradient =
        deformation.gradient((own ? state : source.at(state.time())).values().get(displacement));
    return List.of(
        DataArray.of("deformation_gradient", 9, gradient),
        DataArray.of("strain", 9, Deformation.strain(gradient)));
  }
}
