/**
 * Reads the runs of a fit or a study, matches their bodies, and plays the designs that a study
 * predicts.
 */
package org.onlydense.workflow.study;
