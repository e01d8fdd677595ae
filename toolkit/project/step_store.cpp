#include "toolkit/project/step_store.hpp"

#include "engine/model/error_codes.hpp"
#include "platform/output_file.hpp"

namespace loopflow::toolkit {
namespace {

constexpr std::size_t step_memory_limit = std::size_t{32} << 20;  // bytes

std::size_t bytes_in(const HydraulicSnapshot& step) {
  return sizeof(step) + 2 * sizeof(float) * step.head.size() + (2 * sizeof(float) + 1) * step.flow.size();
}

}  // namespace

void StepStore::clear() {
  complete_ = false;
  count_ = next_ = 0;
  reader_.reset();
  first_step_.reset();
  writer_.reset();
  file_.reset();
}

void StepStore::append(const HydraulicSnapshot& step) {
  if (!file_ && (count_ + 1) * bytes_in(step) > step_memory_limit) {
    file_ = File::scratch(hydraulics_role);
    write_memory_to(writer_.emplace(*file_, *network_));
    writer_->flush();
    first_step_.emplace(*file_, *network_);
  }
  if (writer_) {
    writer_->write(step);
  } else {
    if (count_ == memory_.size()) memory_.emplace_back();
    memory_[count_++] = step;
  }
  complete_ = step.duration == 0;
}

void StepStore::load(const std::string& path) {
  clear();
  file_ = File::open(path, hydraulics_role);
  first_step_.emplace(*file_, *network_);
  complete_ = true;
}

void StepStore::save(const std::string& path) const {
  OutputFile output(path, hydraulics_role);
  if (file_) {
    file_->copy_to(output.file());
  } else {
    HydraulicsWriter writer(output.file(), *network_);
    write_memory_to(writer);
  }
  output.commit();
}

void StepStore::rewind() {
  next_ = 0;
  reader_ = first_step_;
}

void StepStore::read(HydraulicSnapshot& step) {
  require(complete_ && (file_ ? reader_.has_value() : next_ < count_), errc::cannot_read_hydraulics);
  if (file_) {
    reader_->read(step);
  } else {
    step = memory_[next_++];
  }
}

void StepStore::write_memory_to(HydraulicsWriter& writer) const {
  for (std::size_t i = 0; i < count_; ++i) writer.write(memory_[i]);
}

}  // namespace loopflow::toolkit
