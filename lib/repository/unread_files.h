/* Records the files and folders of a directory that may hold Routes and are not read. */
#ifndef GWHOST_REPOSITORY_UNREAD_FILES_H
#define GWHOST_REPOSITORY_UNREAD_FILES_H

#include "repository/scan.h"

/* Takes the templates of ytt, which parse as YAML with holes, out of the scan's files, which must have been split. */
void unread_separate_templates(struct evaluation *evaluation, struct file_scan *scan);

/* Reports the JSON patches to listeners that no kustomization is near, as for kubectl patch. True if there is one. */
bool unread_report_patches(struct evaluation *evaluation, const struct file_scan *scan);

/*
 * Reports links, hidden folders, sources in other languages, values that no release uses, and misnamed kustomizations.
 * Call it last, since it leaves out the files that were read or are the input of another record. With `gitops`, Flux or
 * Argo CD says what is deployed, so a hidden folder that neither reaches is no record.
 */
void unread_report(struct evaluation *evaluation, const struct file_scan *scan, bool gitops);

#endif
