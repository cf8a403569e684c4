package org.onlydense.workflow;

import java.util.List;
import java.util.Map;

/**
 * Designs to simulate, as a study lists its runs.
 *
 * @param tabular whether the study was given as a table, and not as JSON
 */
public record SuggestResult(
    List<String> parameters, List<Shot> runs, boolean tabular, Remarks remarks) {
  /**
   * One design.
   *
   * @param input a proposal for its folder
   * @param params for each name a Double, or the String of a choice
   */
  public record Shot(String input, Map<String, Object> params) {}
}
