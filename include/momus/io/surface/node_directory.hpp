#pragma once

#include <momus/io/surface/mesh_records.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace momus::detail {

/// Finds a node's position in the file from its label. Labels may be sparse and in any order.
class node_directory {
public:
    explicit node_directory(const mesh_records& records) {
        by_label_.reserve(records.node_labels.size());
        for (const file_label label : records.node_labels)
            by_label_.emplace_back(label, by_label_.size());
        if (!std::is_sorted(by_label_.begin(), by_label_.end()))
            std::sort(by_label_.begin(), by_label_.end());
        for (std::size_t i = 1; i < by_label_.size(); ++i) {
            const vec3<double>&here = records.nodes[by_label_[i - 1].second],
                  &there = records.nodes[by_label_[i].second];
            if (by_label_[i - 1].first == by_label_[i].first && here != there)
                throw mesh_error(
                    text("node ", by_label_[i].first, " is defined twice, at ", here, " and at ", there));
        }
        const auto same_label = [](const entry& a, const entry& b) { return a.first == b.first; };
        by_label_.erase(std::unique(by_label_.begin(), by_label_.end(), same_label), by_label_.end());
    }

    [[nodiscard]] std::optional<std::size_t> find(file_label label) const {
        if (by_label_.empty())
            return std::nullopt;
        // Where labels have no gaps, the place is known without a search.
        const std::size_t guess =
            static_cast<std::size_t>(label) - static_cast<std::size_t>(by_label_[0].first);
        if (guess < by_label_.size() && by_label_[guess].first == label)
            return by_label_[guess].second;
        const auto at = std::lower_bound(by_label_.begin(), by_label_.end(), entry(label, 0));
        return at != by_label_.end() && at->first == label ? std::optional(at->second) : std::nullopt;
    }

    /// For a corner of one of the records' elements.
    [[nodiscard]] std::size_t at(file_label label, const mesh_records& records,
                                 const face_record& element) const {
        if (const std::optional<std::size_t> node = find(label))
            return *node;
        throw mesh_error(
            text(records.name_of(element), " names node ", label, ", which the file does not define"));
    }

private:
    using entry = std::pair<file_label, std::size_t>;
    std::vector<entry> by_label_;
};

} // namespace momus::detail
