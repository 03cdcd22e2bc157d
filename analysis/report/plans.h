/* What a report holds. */
#ifndef SILW_REPORT_PLANS_H
#define SILW_REPORT_PLANS_H

#include "questions/request/subject.h"
#include "report/page.h"

typedef enum { REPORT_QUICK, REPORT_DEFAULT, REPORT_FULL } report_size;

/* Section 2 and the appendix of the paper, and section 4. */
silw_status plan_stability(page *report, bool full, silw_error *error);
silw_status plan_flows(page *report, report_size size, silw_error *error);

/* One scheme's data sheet. */
silw_status plan_scheme(page *report, const subject *about, const arguments *args,
                        silw_error *error);

#endif
