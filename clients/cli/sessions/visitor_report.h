// What `temblor sessions visitors`, `busiest` and `loudest` print.
#pragma once

#include "temblor/v1/archive.pb.h"

namespace temblor::cli {

enum class ReportForm { kText, kJson, kCsv };

void PrintVisitorCounts(const v1::VisitorCounts& counts, ReportForm form);
void PrintHighlights(const v1::Highlights& highlights, bool loudest, ReportForm form);

}  // namespace temblor::cli
