package org.onlydense.plugin.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.measure.MeasureOptions.FragmentRule;
import org.onlydense.workflow.export.ForecastTimes;
import org.onlydense.workflow.export.FragmentArray;
import org.onlydense.workflow.export.FrameBuilder;
import org.onlydense.workflow.export.ModeFrames;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.export.TimeSteps;

/** Answers requests for the frames of one playback. */
final class Player {
  private final ModelPlayback playback;
  private @Nullable FrameReplies replies;
  private @Nullable JsonNode fragmentRule;
  private @Nullable FragmentArray fragments;

  Player(ModelPlayback playback) {
    this.playback = playback;
  }

  ModelPlayback playback() {
    return playback;
  }

  /** Made on first use, since requests for times or warnings need no particles. */
  FrameReplies replies() {
    if (replies == null) {
      replies = new FrameReplies(playback.particles(), playback.fields());
    }
    return replies;
  }

  Message frame(Message request) {
    int asked = request.get("modes").asInt();
    int modes = asked < ModeFrames.count(playback.model()) ? Math.max(0, asked) : 0;
    double time = TimeSteps.checked(playback, request.get("time").asDouble());
    if (!request.get("extrapolate").asBoolean()) {
      ForecastTimes.beforeImpact(playback, new double[] {time}, true, Progress.SILENT);
    }
    Playback.State state = playback.at(time, modes);
    FrameBuilder frame = playback.frame(state);
    // ParaView keeps a colouring only if its array is there at every time.
    if (modes == 0 && !state.predicted() && playback.hasUncertainty()) {
      frame.add(replies().zeros("uncertainty"));
    }
    if (request.get("fragments").isObject()) {
      frame.add(fragments(request.get("fragments"), state));
    }
    return replies().frame(request, frame.build(), unwanted(request));
  }

  /** The rule defaults to that of the fit, so ParaView and the report count the same fragments. */
  private DataArray fragments(JsonNode asked, Playback.State state) {
    if (fragments == null || !asked.equals(fragmentRule)) {
      FragmentRule fitted = playback.model().measureOptions().fragments();
      Double link = fitted.link();
      if (asked.path("link").isNumber()) {
        link = asked.path("link").asDouble();
      }
      int least = asked.path("least").asInt(fitted.minParticles());

      fragments = new FragmentArray(playback, new FragmentRule(link, least));
      fragmentRule = asked;
    }
    return fragments.of(state);
  }

  private List<String> unwanted(Message request) {
    List<String> wanted = request.get("fields").valueStream().map(JsonNode::asText).toList();
    String motion = playback.particles().displacementName();
    List<String> names = new ArrayList<>();
    for (Field field : playback.fields()) {
      if (!wanted.contains(field.name())) {
        names.add(field.name());
        if (field.role() == Field.Role.DISPLACEMENT && motion != null) {
          names.add(motion);
        }
      }
    }
    return names;
  }
}
