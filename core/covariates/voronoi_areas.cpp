#include "core/covariates/voronoi_areas.h"

#include "core/base/text.h"
#include "core/shapes/delaunay.h"
#include "core/shapes/ground.h"
#include "core/shapes/voronoi_cell.h"

#include <algorithm>
#include <map>
#include <set>

namespace aerofuse {
namespace {

/// The names of the sites at each distinct place.
using Network = std::map<int, std::set<std::string>>;

std::map<Day, Network> reportingNetworks(const Table& rows, const DistinctPlaces& distinct, bool perDay) {
    const bool byReading = perDay && rows.hasReadings();
    std::map<Day, Network> networks;
    for (int row = 0; row < rows.rowCount(); ++row) {
        if (!byReading || !std::isnan(rows.value[row]))
            networks[perDay ? rows.day[row] : 0][distinct.indexOf[rows.site[row]]].insert(
                rows.sites[rows.site[row]].name);
    }
    return networks;
}

std::string labelOfPlace(const std::set<std::string>& names) {
    std::string label;
    for (const std::string& name : names)
        label += (label.empty() ? "" : "+") + name;
    return label;
}

/// Makes each cell once: most are the same from day to day.
class VoronoiCells {
public:
    VoronoiCells(std::vector<Place> places, const Region& boundary, const Population* population)
        : places_(std::move(places)), cutter_(boundary), population_(population) {}

    /// `rivals` are its Delaunay neighbours.
    std::shared_ptr<const VoronoiCell> cellOf(int place, const std::vector<int>& rivals, const Task& task) {
        std::shared_ptr<const VoronoiCell>& known = known_[{place, rivals}];
        if (known)
            return known;
        VoronoiCell cell{cutter_.cellOf(places_[place], placesOf(rivals)), 0, missing, {}};
        cell.km2 = cell.region.areaKm2();
        if (population_ != nullptr)
            cell.population = population_->inside(cell.region, task);
        const std::vector<Polygon> outline = cell.region.polygons();
        std::copy_if(rivals.begin(), rivals.end(), std::back_inserter(cell.neighbours),
                     [&](int rival) { return cutter_.borders(outline, places_[place], places_[rival]); });
        return known = std::make_shared<VoronoiCell>(std::move(cell));
    }

    std::vector<Place> placesOf(const std::vector<int>& indices) const {
        std::vector<Place> places(indices.size());
        std::transform(indices.begin(), indices.end(), places.begin(), [&](int index) { return places_[index]; });
        return places;
    }

private:
    std::vector<Place> places_;
    VoronoiCutter cutter_;
    const Population* population_;
    std::map<std::pair<int, std::vector<int>>, std::shared_ptr<const VoronoiCell>> known_;
};

void addAreasOfDay(Day day, const Network& network, VoronoiCells& cells, std::vector<VoronoiArea>& areas,
                   const Task& task) {
    std::vector<int> present;
    for (const auto& [place, names] : network)
        present.push_back(place);
    const Delaunay triangulation(cells.placesOf(present), Delaunay::Beyond::farSide);
    for (int i = 0; i < sizeOf(present); ++i) {
        std::vector<int> rivals = triangulation.neighboursOf(i);
        for (int& rival : rivals)
            rival = present[rival];
        VoronoiArea area{labelOfPlace(network.at(present[i])), day, {}, cells.cellOf(present[i], rivals, task)};
        for (const int neighbour : area.cell->neighbours)
            area.neighbours.push_back(labelOfPlace(network.at(neighbour)));
        std::sort(area.neighbours.begin(), area.neighbours.end());
        areas.push_back(std::move(area));
        task.advance(1.0 / sizeOf(present));
    }
}

void dropEmptyAreas(std::vector<VoronoiArea>& areas, const Task& task) {
    const auto isEmpty = [](const VoronoiArea& area) { return area.cell->km2 < 1e-9; };
    std::set<std::string> outside;
    for (const VoronoiArea& area : areas) {
        if (isEmpty(area))
            outside.insert(area.site);
    }
    areas.erase(std::remove_if(areas.begin(), areas.end(), isEmpty), areas.end());
    if (!outside.empty())
        task.warning(text("Left out where they are nearest to no part of BOUNDARY: ", counted(outside.size(), "site"),
                          " (", quotedList({outside.begin(), outside.end()}, 10), ")."));
}

} // namespace

Region regionAround(const std::vector<Site>& sites) {
    std::vector<Point> lonLats(sites.size());
    std::transform(sites.begin(), sites.end(), lonLats.begin(), [](const Site& site) {
        return Point{site.position.lon, site.position.lat};
    });
    const Box box = boundsOf(lonLats, *lonLatSystem());
    const double margin = std::max({box.width() / 10, box.height() / 10, 0.1});
    const double south = std::max(box.south - margin, -90.0);
    const double north = std::min(box.north + margin, 90.0);
    return Region(Polygon{{{box.west - margin, south},
                           {box.east + margin, south},
                           {box.east + margin, north},
                           {box.west - margin, north}}});
}

std::vector<VoronoiArea> voronoiAreas(const Table& rows, bool perDay, const Region& boundary,
                                      const Population* population, const Task& task) {
    const DistinctPlaces distinct = distinctPlaces(rows.sitePlaces());
    if (distinct.places.size() < rows.sites.size())
        task.info("Sites within a metre of each other share one area, with their names joined by '+'.");
    const std::map<Day, Network> networks = reportingNetworks(rows, distinct, perDay);
    VoronoiCells cells(distinct.places, boundary, population);
    std::vector<VoronoiArea> areas;
    for (const auto& [day, network] : networks)
        addAreasOfDay(day, network, cells, areas, task.part(1.0 / sizeOf(networks)));
    dropEmptyAreas(areas, task);
    std::stable_sort(areas.begin(), areas.end(), [](const VoronoiArea& a, const VoronoiArea& b) {
        return std::tie(a.day, a.site) < std::tie(b.day, b.site);
    });
    const auto unknown = std::count_if(areas.begin(), areas.end(),
                                       [](const VoronoiArea& area) { return std::isnan(area.cell->population); });
    if (population != nullptr && unknown > 0)
        task.warning(text("The population is NULL for ", counted(unknown, "area"),
                          " wholly outside POPULATION. Check its extent and CRS."));
    return areas;
}

} // namespace aerofuse
