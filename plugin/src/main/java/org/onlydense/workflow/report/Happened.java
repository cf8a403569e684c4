package org.onlydense.workflow.report;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;
import java.util.Map;

/**
 * What the simulation shows at its end, as {@code measure} gives it.
 *
 * @param walls the fate of each wall of a single run: {@code perforated}, {@code torn_or_spalled},
 *     {@code holds} or {@code unsettled}
 * @param contested the walls that some runs of a study perforate and some do not
 * @param details further sentences, among them the reason for each that is unsettled
 */
public record Happened(
    String headline,
    Map<String, String> walls,
    @JsonIgnore List<String> contested,
    List<String> details) {}
